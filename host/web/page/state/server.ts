// Requests to the page's own server, and answers that stay fresh.
import { computed, effect, type ReadonlySignal, signal, untracked } from "@preact/signals";
import { UnreachableError } from "../../../client/errors";
import { fromWire, toWire } from "../../wire";
import { type Answer, Feed } from "../core/feed";

const TIMEOUT_MS = 10_000;

type Query = Readonly<Record<string, string | number | undefined>>;

export async function fetchText(
  path: string,
  query: Query = {},
  body?: object,
  timeoutMs = TIMEOUT_MS,
): Promise<string> {
  const given = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, `${value}`]],
  );
  let [text, status] = ["", 0];
  try {
    const response = await fetch(`/app/${path}${given.length > 0 ? `?${new URLSearchParams(given)}` : ""}`, {
      signal: AbortSignal.timeout(timeoutMs),
      ...(body && { method: "POST", headers: { "content-type": "application/json" }, body: toWire(body) }),
    });
    [text, status] = [await response.text(), response.status];
  } catch {
    // It is the same to the user whether the server or the node is gone.
  }
  if (status === 0 || status >= 500) throw new UnreachableError("no answer");
  if (status !== 200 || text.startsWith('{"error":'))
    throw new Error((JSON.parse(text) as { error: string }).error);
  return text;
}

export const ask = async <Value>(path: string, query?: Query, body?: object): Promise<Value> =>
  fromWire(await fetchText(path, query, body)) as Value;

export interface Live<Value> {
  readonly answer: ReadonlySignal<Answer<Value>>;
  /** The last good answer to the present question. */
  readonly value: ReadonlySignal<Value | undefined>;
  stop(): void;
}

/** Follows the signals that `question` reads, and asks again whenever one that `trigger` reads changes. */
export function live<Question, Value>(
  question: () => Question | undefined,
  load: (question: Question) => Promise<Value>,
  trigger: () => unknown,
  pauseMs?: number,
): Live<Value> {
  const answer = signal<Answer<Value>>({});
  const feed = new Feed(load, (latest) => (answer.value = latest), pauseMs);
  const stops = [
    effect(() => {
      trigger();
      untracked(() => void feed.refresh());
    }),
    effect(() => {
      const asked = question();
      untracked(() => feed.ask(asked));
    }),
    () => feed.ask(undefined),
  ];
  return { answer, value: computed(() => answer.value.value), stop: () => stops.forEach((stop) => stop()) };
}
