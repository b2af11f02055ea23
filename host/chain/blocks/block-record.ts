import { type Bytes, fromText, toArray, toNumber, toText } from "../../vm/bytes";
import type { Receipt } from "../tx/transaction";
import type { IndexedTx } from "../types";

// A record is the block's time in milliseconds. With a transaction, these follow on the same line, behind commas:
// its code, gas wanted, gas used, and how many bytes of sizes come after the line break. Then come the sizes of
// lists and items, the binary items, and the texts as UTF-8, whose sizes count UTF-16 units. JSON would take a
// tenth of a transaction's time.

/** A size from here on takes this byte and four more. */
const LONG_SIZE = 255;

export function encodeBlock(timeMs: number, receipt: Receipt | undefined): Bytes {
  if (!receipt) return String(timeMs);
  const { failure, responses, events } = receipt;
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
  let binary = receipt.bytes;
  addSize(binary.length);
  addSize(responses.length);
  for (const { value } of responses) {
    addSize(value.length);
    binary += value;
  }
  addText(receipt.hash);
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
  const line = `${timeMs},${failure?.code ?? 0},${receipt.gasWanted},${receipt.gasUsed},${sizes.length}\n`;
  // Unlike `+`, `join` gives a string of one piece, which is cheaper to keep.
  return [line, fromCodes(sizes), binary, fromText(texts.join(""))].join("");
}

const fromCodes = (codes: number[]): Bytes =>
  codes.length < 1_000 ? String.fromCharCode(...codes) : Buffer.from(codes).toString("latin1");

export const decodeTimeMs = (record: Bytes): number => Number.parseInt(record);

export function decodeTx(height: number, record: Bytes): IndexedTx | undefined {
  const lineEnd = record.indexOf("\n");
  if (lineEnd < 0) return undefined;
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
    txIndex: 0,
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
