// What an account can pay with.
import { type Asset, type AssetInfo, sameAsset } from "../../../client/asset";
import { larger } from "../../../client/order-cost";
import type { Currency } from "../../../market/currency";
import type { Holding } from "../../wire";
import { exactly } from "./numbers";

export function heldIn(holdings: readonly Holding[], info: AssetInfo, useBalance: boolean): bigint {
  const holding = holdings.find(({ asset }) => sameAsset(asset.info, info));
  return (useBalance ? holding?.deposited : holding?.wallet) ?? 0n;
}

/** All of it but `reserve`, which is kept back for fees. They are always paid from the wallet. */
export function spendable(
  holdings: readonly Holding[],
  info: AssetInfo,
  useBalance: boolean,
  reserve: Asset | undefined,
): bigint {
  const kept = reserve && !useBalance && sameAsset(reserve, info) ? reserve.amount : 0n;
  return larger(0n, heldIn(holdings, info, useBalance) - kept);
}

export interface Cost {
  readonly currency: Currency;
  readonly units: bigint;
  readonly useBalance?: boolean;
}

/** What is missing, in words. */
export function shortfallOf(holdings: readonly Holding[], cost?: Cost, fee?: Cost): string | undefined {
  const isOnePurse = !!cost && !!fee && !cost.useBalance && sameAsset(cost.currency.info, fee.currency.info);
  const demands: [Cost | undefined, string][] = isOnePurse
    ? [[{ ...cost, units: cost.units + fee.units }, "with the fee this needs"]]
    : [
        [cost, "this needs"],
        [fee, "the network fee is"],
      ];
  for (const [demand, words] of demands) {
    if (!demand) continue;
    const { currency, units, useBalance = false } = demand;
    const held = heldIn(holdings, currency.info, useBalance);
    if (held >= units) continue;
    const where = useBalance ? "Your deposit holds" : "Your wallet has";
    return `Not enough ${currency.symbol}. ${where} ${exactly(held, currency)}, and ${words} ${exactly(units, currency)}.`;
  }
  return undefined;
}
