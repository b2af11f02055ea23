import { fromArray, fromText, toHex } from "../../vm/bytes";
import { sha256 } from "../bank/addresses";
import { decodeTx, type TxRecord } from "./block-record";
import { fail } from "../errors";
import type { History } from "./history";
import type { Event, IndexedTx, SearchTxQuery } from "../types";

export interface Condition {
  readonly key: string;
  readonly operator: string;
  readonly operand: string | bigint;
}

const CONDITION =
  /\s*([^\s<>=']+)\s*(?:(EXISTS)|(=|CONTAINS)\s*'([^']*)'|(<=|>=|<|>|=)\s*(\d+))\s*(?:AND\s+(?=\S)|$)/y;

/** CometBFT's query language, without its dates and fractions. */
export function parseQuery(text: string): Condition[] {
  const conditions: Condition[] = [];
  let position = 0;
  do {
    CONDITION.lastIndex = position;
    const match = CONDITION.exec(text);
    if (!match) {
      const rest = JSON.stringify(text.slice(position, position + 60));
      throw fail.invalidRequest(`expected a condition such as type.key='text' or tx.height>=1 at ${rest}`);
    }
    const [, key, exists, textOperator, quoted, numberOperator, digits] = match;
    conditions.push({
      key,
      operator: exists ?? textOperator ?? numberOperator,
      operand: digits ? BigInt(digits) : quoted,
    });
    position = CONDITION.lastIndex;
  } while (position < text.length);
  return conditions;
}

export function holds({ operator, operand }: Condition, value: string): boolean {
  if (operator === "EXISTS") return true;
  if (typeof operand === "string") return operator === "=" ? value === operand : value.includes(operand);
  if (!/^\d+$/.test(value)) return false;
  const difference = BigInt(value) - operand;
  return operator.includes(difference < 0n ? "<" : difference > 0n ? ">" : "=");
}

const isAboutTx = ({ key }: Condition): boolean => key === "tx.height" || key === "tx.hash";

function holdsIn({ type, attributes }: Event, condition: Condition): boolean {
  return attributes.some(({ key, value }) => condition.key === `${type}.${key}` && holds(condition, value));
}

/** The hash by which a node knows it. A chain in memory, and one of format 1, gave it another. */
export const realHash = ({ tx }: IndexedTx): string => toHex(sha256(fromArray(tx))).toUpperCase();

const holdsOf = (tx: IndexedTx, condition: Condition): boolean =>
  condition.key === "tx.height"
    ? holds(condition, String(tx.height))
    : holds(condition, tx.hash) || holds(condition, realHash(tx));

/** As on a node, one event must meet all the conditions on events. */
function matches(tx: IndexedTx, conditions: readonly Condition[]): boolean {
  const onEvents = conditions.filter((condition) => !isAboutTx(condition));
  return (
    conditions.filter(isAboutTx).every((condition) => holdsOf(tx, condition)) &&
    (onEvents.length === 0 ||
      tx.events.some((event) => onEvents.every((condition) => holdsIn(event, condition))))
  );
}

/** Reads only the blocks that the conditions on `tx.height` and `tx.hash` leave. */
export function* findRecords(
  history: History,
  latestHeight: number,
  conditions: readonly Condition[],
): Generator<TxRecord & { readonly tx: IndexedTx }> {
  let [from, to] = [0, latestHeight];
  for (const { key, operator, operand } of conditions) {
    const isHash = key === "tx.hash" && operator === "=";
    if (!isHash && (key !== "tx.height" || operator === "EXISTS" || operator === "CONTAINS")) continue;
    const height = isHash ? history.heightOf(String(operand)) : Number(operand);
    if (!operator.includes("<")) from = Math.max(from, height);
    if (!operator.includes(">")) to = Math.min(to, height);
  }
  if (!(from <= to)) return;
  // A record that lacks one of these texts need not be decoded.
  const texts = conditions.flatMap((condition) =>
    typeof condition.operand === "string" && !isAboutTx(condition) ? [fromText(condition.operand)] : [],
  );
  for (const found of history.records(from, to, latestHeight)) {
    if (!texts.every((text) => found.record.includes(text))) continue;
    const tx = decodeTx(found);
    if (matches(tx, conditions)) yield { ...found, tx };
  }
}

export function search(history: History, latestHeight: number, query: SearchTxQuery): IndexedTx[] {
  const conditions: Condition[] =
    typeof query === "string"
      ? parseQuery(query)
      : query.map(({ key, value }) => ({
          key,
          operator: "=",
          operand: typeof value === "string" ? value : BigInt(value),
        }));
  return Array.from(findRecords(history, latestHeight, conditions), ({ tx }) => tx);
}
