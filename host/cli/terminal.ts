// All that the command writes goes through here, so text from a chain or a file cannot steer a terminal.
import { styleText } from "node:util";

export type Tone = "bold" | "dim" | "red" | "green" | "cyan";

export type Line = string | { readonly text: string; readonly tone: Tone };

export interface Stream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
}

export interface Streams {
  readonly stdout: Stream;
  readonly stderr: Stream;
}

const MAX_ERROR_LENGTH = 2_000;

const escapeUnits = (character: string): string =>
  character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** Spells out line ends, escape sequences and invisible or direction-changing characters, as JSON would. */
export const safeText = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, escapeUnits);

/** One line of JSON, with each bigint as a string of digits. */
export const toJson = (value: unknown): string =>
  safeText(
    JSON.stringify(value, (_key, item: unknown) => (typeof item === "bigint" ? item.toString() : item)),
  );

export class Terminal {
  constructor(
    private readonly streams: Streams,
    readonly wantsJson: boolean,
  ) {}

  /** A result: `lines` for people, or `json` under --json, where a function gives text that is JSON already. */
  print(json: object | (() => string), lines: readonly Line[]): void {
    if (!this.wantsJson) return this.say(lines);
    this.streams.stdout.write(`${typeof json === "function" ? safeText(json() as string) : toJson(json)}\n`);
  }

  /** Text that --json leaves out. */
  say(lines: readonly Line[]): void {
    if (!this.wantsJson) this.streams.stdout.write(lines.map((line) => `${this.render(line)}\n`).join(""));
  }

  /** What the command is waiting for, on standard error. */
  progress(text: string): void {
    if (!this.wantsJson) this.streams.stderr.write(`${safeText(text)}\n`);
  }

  /** On standard error. Under --json the result carries its own warnings. */
  warn(texts: readonly string[]): void {
    for (const text of texts) this.progress(`warning: ${text}`);
  }

  /** A warning that cannot wait for the result, so --json gives it too, as a line on standard error. */
  alert(text: string): void {
    this.streams.stderr.write(
      `${this.wantsJson ? toJson({ warning: text }) : `warning: ${safeText(text)}`}\n`,
    );
  }

  /** `details` are for --json. */
  error(message: string, details: object = {}): void {
    const text = message.length > MAX_ERROR_LENGTH ? `${message.slice(0, MAX_ERROR_LENGTH)}…` : message;
    this.streams.stderr.write(
      `${this.wantsJson ? toJson({ error: text, ...details }) : `limitbook: ${safeText(text)}`}\n`,
    );
  }

  private render(line: Line): string {
    if (typeof line === "string") return safeText(line);
    const hasColour = this.streams.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
    return hasColour ? styleText(line.tone, safeText(line.text)) : safeText(line.text);
  }
}
