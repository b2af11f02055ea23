import { type Bytes, fromText, toArray, toText } from "../vm/bytes";
import type { Receipt } from "./transaction";
import type { IndexedTx } from "./types";

// A record is the block's time in milliseconds. With a transaction, it goes on with more numbers, all joined by
// commas, then a line break and the items whose lengths the numbers give: first the binary ones, then the texts
// as UTF-8, whose lengths count UTF-16 units. JSON would take a tenth of a transaction's time.

export function encodeBlock(timeMs: number, receipt: Receipt | undefined): Bytes {
  if (!receipt) return String(timeMs);
  const { failure, responses, events } = receipt;
  const numbers = [
    failure?.code ?? 0,
    receipt.gasWanted,
    receipt.gasUsed,
    receipt.bytes.length,
    responses.length,
  ];
  let binary = receipt.bytes;
  for (const { value } of responses) {
    numbers.push(value.length);
    binary += value;
  }
  const texts: string[] = [];
  const addText = (text: string): void => {
    numbers.push(text.length);
    texts.push(text);
  };
  addText(receipt.hash);
  addText(failure?.message ?? "");
  for (const { typeUrl } of responses) addText(typeUrl);
  numbers.push(events.length);
  for (const { type, attributes } of events) {
    addText(type);
    numbers.push(attributes.length);
    for (const { key, value } of attributes) {
      addText(key);
      addText(value);
    }
  }
  return `${timeMs},${numbers.join()}\n${binary}${fromText(texts.join(""))}`;
}

export const decodeTimeMs = (record: Bytes): number => Number.parseInt(record);

export function decodeTx(height: number, record: Bytes): IndexedTx | undefined {
  const lineEnd = record.indexOf("\n");
  if (lineEnd < 0) return undefined;
  const numbers = record.slice(0, lineEnd).split(",").slice(1).values();
  const nextNumber = (): number => Number(numbers.next().value);
  const nextList = <T>(nextOne: () => T): T[] => Array.from({ length: nextNumber() }, nextOne);
  let items = record.slice(lineEnd + 1);
  let position = 0;
  const nextItem = (): string => items.slice(position, (position += nextNumber()));

  const [code, gasWanted, gasUsed] = [nextNumber(), BigInt(nextNumber()), BigInt(nextNumber())];
  const tx = toArray(nextItem());
  const values = nextList(nextItem).map(toArray);
  [items, position] = [toText(items.slice(position)), 0];
  const [hash, rawLog] = [nextItem(), nextItem()];
  const msgResponses = values.map((value) => ({ typeUrl: nextItem(), value }));
  const events = nextList(() => ({
    type: nextItem(),
    attributes: nextList(() => ({ key: nextItem(), value: nextItem() })),
  }));
  return { height, txIndex: 0, hash, code, events, rawLog, tx, msgResponses, gasUsed, gasWanted };
}
