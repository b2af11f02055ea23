import { type Bytes, fromText, toArray, toNumber, toText } from "../../vm/bytes";
import type { Failure } from "../errors";
import type { Receipt } from "../tx/transaction";
import type { IndexedTx } from "../types";

// A record is the block's time in milliseconds. With a transaction, these follow on the same line, behind commas:
// its code, gas wanted, gas used, how many bytes of sizes come after the line break, and since format 2 the codespace
// of a failure, escaped as in a URL. Then come the sizes of lists and items, the binary items, and the texts as UTF-8,
// whose sizes count UTF-16 units. JSON would take a tenth of a transaction's time.

/** A size from here on takes this byte and four more. */
const LONG_SIZE = 255;

/** What a record says of a transaction. */
export interface Outcome extends Omit<Receipt, "height" | "trace" | "failure"> {
  readonly failure: Pick<Failure, "codespace" | "code" | "message"> | undefined;
}

export function encodeBlock(timeMs: number, outcome: Outcome | undefined): Bytes {
  if (!outcome) return String(timeMs);
  const { failure, responses, events } = outcome;
  const sizes: number[] = [];
  const addSize = (size: number): void => {
    if (size < LONG_SIZE) sizes.push(size);
    else sizes.push(LONG_SIZE, size >>> 24, (size >>> 16) & 255, (size >>> 8) & 255, size & 255);
  };
  const texts: string[] = [];
  const addText = (text: string): void => {
    addSize(text.length);
    texts.push(text);
  };
  let binary = outcome.bytes;
  addSize(binary.length);
  addSize(responses.length);
  for (const { value } of responses) {
    addSize(value.length);
    binary += value;
  }
  addText(outcome.hash);
  addText(failure?.message ?? "");
  for (const { typeUrl } of responses) addText(typeUrl);
  addSize(events.length);
  for (const { type, attributes } of events) {
    addText(type);
    addSize(attributes.length);
    for (const { key, value } of attributes) {
      addText(key);
      addText(value);
    }
  }
  const end = failure ? `,${encodeURIComponent(failure.codespace)}\n` : "\n";
  const line = `${timeMs},${failure?.code ?? 0},${outcome.gasWanted},${outcome.gasUsed},${sizes.length}${end}`;
  // Unlike `+`, `join` gives a string of one piece, which is cheaper to keep.
  return [line, fromCodes(sizes), binary, fromText(texts.join(""))].join("");
}

const fromCodes = (codes: number[]): Bytes =>
  codes.length < 1_000 ? String.fromCharCode(...codes) : Buffer.from(codes).toString("latin1");

export const decodeTimeMs = (record: Bytes): number => Number.parseInt(record);

export const holdsTx = (record: Bytes): boolean => record.includes("\n");

/** A transaction as it is kept. Decoding it takes far longer than finding it. */
export interface TxRecord {
  readonly height: number;
  readonly index: number;
  readonly record: Bytes;
}

/** Empty for a success. Format 1 did not store it, but its logs end in the words of the SDK or of wasmd. */
export function decodeCodespace(record: Bytes, { code, rawLog }: IndexedTx): string {
  if (code === 0) return "";
  const stored = record.slice(0, record.indexOf("\n")).split(",")[5];
  if (stored !== undefined) return decodeURIComponent(stored);
  if (code === 1 || code === 111_222) return "undefined";
  return /(unauthorized|insufficient funds|invalid (address|coins|request)|out of gas)$/.test(rawLog)
    ? "sdk"
    : "wasm";
}

export function decodeTx({ height, index, record }: TxRecord): IndexedTx {
  const lineEnd = record.indexOf("\n");
  const [, code, gasWanted, gasUsed, sizeBytes] = record.slice(0, lineEnd).split(",").map(Number);
  let sizePosition = lineEnd + 1;
  const nextSize = (): number => {
    const size = record.charCodeAt(sizePosition++);
    return size < LONG_SIZE ? size : toNumber(record.slice(sizePosition, (sizePosition += 4)));
  };
  const nextList = <T>(nextOne: () => T): T[] => Array.from({ length: nextSize() }, nextOne);
  let items = record.slice(sizePosition + sizeBytes);
  let position = 0;
  const nextItem = (): string => items.slice(position, (position += nextSize()));

  const tx = toArray(nextItem());
  const values = nextList(nextItem).map(toArray);
  [items, position] = [toText(items.slice(position)), 0];
  const [hash, rawLog] = [nextItem(), nextItem()];
  const msgResponses = values.map((value) => ({ typeUrl: nextItem(), value }));
  const events = nextList(() => ({
    type: nextItem(),
    attributes: nextList(() => ({ key: nextItem(), value: nextItem() })),
  }));
  return {
    height,
    txIndex: index,
    hash,
    code,
    events,
    rawLog,
    tx,
    msgResponses,
    gasUsed: BigInt(gasUsed),
    gasWanted: BigInt(gasWanted),
  };
}
