import { type AssetInfo, sameAsset } from "../client/asset";
import type { ChainClient, EncodeObject, ExecuteInstruction, StdFee, TxEvent } from "../client/chain-client";
import { divideUp } from "../client/decimal";
import { feeFor, feeUnits, type GasPrice } from "../client/gas-price";
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { Pool } from "./pool";

/** What a keeper works on, and by which rules. */
export interface Market {
  readonly chain: ChainClient;
  readonly account: string;
  readonly book: LimitOrderReader;
  readonly pool: Pool;
  /** What the keeper trades with and earns. Every profit, limit and fee value is in its units. */
  readonly asset: AssetInfo;
  /** The pair's other asset, which the keeper holds only within a transaction. */
  readonly other: AssetInfo;
  /** A node's client may say that the chain demands more. */
  readonly gasPrice: GasPrice;
  /** The gas limit over the simulated gas. */
  readonly gasMultiplier?: number;
  /** So many units of `asset` are worth `perFeeUnits` of the fee's coin. Needed if that coin is not of the pair. */
  readonly feeCoinPrice?: { readonly assetUnits: bigint; readonly perFeeUnits: bigint };
  readonly minProfit: bigint;
  readonly maxSpend?: bigint;
  readonly maxFills: number;
}

export interface Cost {
  readonly fee: StdFee;
  /** What the fee is worth. */
  readonly feeValue: bigint;
}

/** The sums of one trade, in units of the keeper's asset. */
export interface Outcome {
  readonly spent: bigint;
  readonly received: bigint;
}

export interface Plan extends Cost, Outcome {
  readonly kind: "book_to_pool" | "pool_to_book" | "match";
  readonly instructions: readonly ExecuteInstruction[];
  readonly fillCount: number;
  /** A match on a book of release 0.1.0, which takes no `min_surplus`. */
  readonly unguarded?: true;
  /** Throws unless the transaction would do as planned. */
  rehearse(): Promise<void>;
  /** What really happened. */
  outcomeIn(events: readonly TxEvent[]): Outcome;
}

export const profitOf = ({ received, spent, feeValue }: Outcome & Cost): bigint =>
  received - spent - feeValue;

/** A trade must earn something even when no minimum is set. */
export const leastProfit = ({ minProfit }: Market): bigint => (minProfit > 0n ? minProfit : 1n);

/** A node's estimate leaves out paying the fee, and the state may move before the block. */
const GAS_MULTIPLIER = 1.3;

/** The fee is part of a plan's profit, so it is settled before planning, and never raised when sending. */
export async function atCurrentGasPrice(market: Market): Promise<Market> {
  const { chain } = market;
  return "getGasPrice" in chain ? { ...market, gasPrice: await chain.getGasPrice!() } : market;
}

export const paysFeeIn = ({ gasPrice }: Market, info: AssetInfo): boolean =>
  sameAsset({ denom: gasPrice.denom }, info);

/** Refuses to guess what gas costs. `form` shows how to type its worth. */
export function checkFeeIsPriced(market: Market, form?: string): void {
  const { gasPrice, asset, other, feeCoinPrice } = market;
  if (gasPrice.price.digits === 0n || feeCoinPrice || paysFeeIn(market, asset) || paysFeeIn(market, other))
    return;
  throw new Error(
    `gas is paid in ${gasPrice.denom}, which is not of this pair, so profit cannot be counted; ` +
      `give its worth with --fee-coin-price${form ? `, like ${form}` : ""}`,
  );
}

export async function costOfGas(market: Market, gasLimit: bigint): Promise<Cost> {
  const fee = feeFor(gasLimit, market.gasPrice);
  const units = feeUnits(gasLimit, market.gasPrice);
  const { feeCoinPrice } = market;
  if (units === 0n || paysFeeIn(market, market.asset)) return { fee, feeValue: units };
  if (feeCoinPrice)
    return { fee, feeValue: divideUp(units * feeCoinPrice.assetUnits, feeCoinPrice.perFeeUnits) };
  throw new Error(`the fee of ${units}${market.gasPrice.denom} has no price`);
}

export const encodeExecute = (
  sender: string,
  { contractAddress, msg, funds = [] }: ExecuteInstruction,
): EncodeObject => ({
  typeUrl: "/cosmwasm.wasm.v1.MsgExecuteContract",
  value: { sender, contract: contractAddress, msg: Buffer.from(JSON.stringify(msg)), funds },
});

/** The gas that the instructions, and then the `extra` messages, would use. It throws if they would fail. */
export function simulate(
  { chain, account }: Pick<Market, "chain" | "account">,
  instructions: readonly ExecuteInstruction[],
  extra: readonly EncodeObject[] = [],
): Promise<number> {
  return chain.simulate(account, [...instructions.map((item) => encodeExecute(account, item)), ...extra], "");
}

export async function estimateCost(
  market: Market,
  instructions: readonly ExecuteInstruction[],
): Promise<Cost> {
  const perMille = BigInt(Math.round((market.gasMultiplier ?? GAS_MULTIPLIER) * 1000));
  return costOfGas(market, divideUp(BigInt(await simulate(market, instructions)) * perMille, 1000n));
}
