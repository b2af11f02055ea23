import type { StdFee } from "./chain-client";
import { type Decimal, divideUp, parseDecimal, powerOfTen } from "./decimal";

export interface GasPrice {
  /** Units of `denom` for one gas. */
  readonly price: Decimal;
  readonly denom: string;
}

/** The SDK asks for three characters by default, but some chains allow two. */
export const isDenom = (text: string): boolean => /^[a-zA-Z][a-zA-Z0-9/:._-]{1,127}$/.test(text);

export function parseGasPrice(text: string): GasPrice {
  const start = text.search(/[a-zA-Z]/);
  const denom = text.slice(start);
  if (start < 1 || !isDenom(denom) || /^e[+-]?\d/i.test(denom)) {
    throw new Error(`gas price ${JSON.stringify(text)} is not a number and a denom, as in 0.025uatom`);
  }
  return { price: parseDecimal(text.slice(0, start), "gas price"), denom };
}

export const feeUnits = (gas: bigint, { price }: GasPrice): bigint =>
  divideUp(gas * price.digits, powerOfTen(price.scale));

export function feeFor(gas: bigint, gasPrice: GasPrice): StdFee {
  const units = feeUnits(gas, gasPrice);
  return {
    gas: gas.toString(),
    amount: units > 0n ? [{ denom: gasPrice.denom, amount: units.toString() }] : [],
  };
}
