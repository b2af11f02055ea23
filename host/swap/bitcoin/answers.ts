// Readers for a node's JSON. They pass over fields that they do not know, and transactions of any shape.
import { divideUp, parseDecimal, parseUnits, powerOfTen } from "../../client/decimal";
import { isObject, JsonNumber } from "../../board/exact-json";
import { decimalText, integer, reject, type Shape } from "../../board/shape";
import { BITCOIN_DECIMALS } from "./settings";

/** `TXID:INDEX`. */
export type Outpoint = string;

export const isOutpoint = (text: string): boolean => /^[\da-f]{64}:(0|[1-9]\d{0,8})$/.test(text);

export function partsOf(outpoint: Outpoint): { txid: string; vout: number } {
  const [txid, index] = outpoint.split(":");
  return { txid, vout: Number(index) };
}

export interface Coin {
  readonly outpoint: Outpoint;
  readonly amount: bigint;
}

export const sumOf = (items: readonly { amount: bigint }[]): bigint =>
  items.reduce((sum, { amount }) => sum + amount, 0n);

export interface Output extends Coin {
  readonly script: string;
}

export interface SeenTransaction {
  readonly txid: string;
  readonly inputs: readonly { readonly outpoint: Outpoint; readonly witness: readonly string[] }[];
  readonly outputs: readonly Output[];
  /** The confirmations that its outputs need before they can be spent. */
  readonly maturity: number;
}

export const COINBASE_MATURITY = 100;
const PEG_OUT_MATURITY = 6;
/** The first output of the transaction that pays coins out of Litecoin's MWEB. */
const MWEB_OUTPUT = /^5820[\da-f]{64}$/;

export const fields: Shape<Record<string, unknown>> = (value, path) =>
  isObject(value) ? value : reject(value, path, "an object");

export const whole = integer(0);

export const amount: Shape<bigint> = (value, path) =>
  parseUnits(decimalText(value, path), BITCOIN_DECIMALS, path);

/** Coins for 1,000 vB as units, rounded up. A node that knows none gives 0, -1 or nothing. */
export function feeRate(value: unknown): bigint | undefined {
  if (!(value instanceof JsonNumber) || value.text.startsWith("-")) return undefined;
  const { digits, scale } = parseDecimal(decimalText(value, "a fee rate"));
  return divideUp(digits * powerOfTen(BITCOIN_DECIMALS), powerOfTen(scale)) || undefined;
}

export const objectsIn = (value: unknown): Record<string, unknown>[] =>
  Array.isArray(value) ? value.filter(isObject) : [];

export const scriptIn = ({ scriptPubKey }: Record<string, unknown>): string | undefined =>
  isObject(scriptPubKey) && typeof scriptPubKey.hex === "string" ? scriptPubKey.hex : undefined;

/** A coinbase's input, and those inside MWEB, name no outpoint. MWEB's outputs have no script or amount. */
export function transactionOf({ txid, vin, vout }: Record<string, unknown>): SeenTransaction {
  const inputs = objectsIn(vin).flatMap((input) => {
    if (typeof input.txid !== "string" || !(input.vout instanceof JsonNumber)) return [];
    const witness = Array.isArray(input.txinwitness) ? (input.txinwitness as string[]) : [];
    return [{ outpoint: `${input.txid}:${input.vout.text}`, witness }];
  });
  const outputs = objectsIn(vout).flatMap((output, index) => {
    const script = scriptIn(output);
    if (script === undefined || output.value === undefined) return [];
    return [{ outpoint: `${String(txid)}:${index}`, script, amount: amount(output.value, "an output") }];
  });
  const isCoinbase = objectsIn(vin).some((input) => "coinbase" in input);
  const isPegOut = MWEB_OUTPUT.test(outputs[0]?.script ?? "");
  const maturity = isCoinbase ? COINBASE_MATURITY : isPegOut ? PEG_OUT_MATURITY : 0;
  return { txid: String(txid), inputs, outputs, maturity };
}
