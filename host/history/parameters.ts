// The query of a request for market data. Nothing in it is guessed at or dropped.

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** As milliseconds this is in 1973, and as seconds in the year 5138. */
const LEAST_MS = 100_000_000_000;

const quoted = (text: string): string => JSON.stringify(text.slice(0, 100));

export class Parameters {
  private readonly known: string[] = [];

  constructor(private readonly query: URLSearchParams) {}

  required(name: string): string {
    const text = this.optional(name);
    if (!text) throw new Refusal(400, `${name} is missing`);
    return text;
  }

  choice<Word extends string>(name: string, words: readonly Word[]): Word | undefined {
    const text = this.optional(name);
    if (text === undefined || words.includes(text as Word)) return text as Word | undefined;
    throw new Refusal(400, `${name} must be ${words.join(" or ")}, not ${quoted(text)}`);
  }

  whole(name: string, most: number): number | undefined {
    const text = this.optional(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
    throw new Refusal(400, `${name} must be a whole number from 0 to ${most}, not ${quoted(text)}`);
  }

  /** Exchanges differ on the unit, so both seconds and milliseconds are taken. A second counts to its `edge`. */
  timeMs(name: string, edge: "start" | "end"): number | undefined {
    const time = this.whole(name, Number.MAX_SAFE_INTEGER);
    return time === undefined || time >= LEAST_MS ? time : time * 1_000 + (edge === "end" ? 999 : 0);
  }

  refuseUnread(): void {
    const unknown = [...this.query.keys()].find((name) => !this.known.includes(name));
    if (unknown === undefined) return;
    throw new Refusal(
      400,
      `unknown parameter ${quoted(unknown)}; this path takes ${this.known.join(", ") || "none"}`,
    );
  }

  private optional(name: string): string | undefined {
    this.known.push(name);
    const [text, ...others] = this.query.getAll(name);
    if (others.length > 0) throw new Refusal(400, `${name} is given more than once`);
    return text;
  }
}
