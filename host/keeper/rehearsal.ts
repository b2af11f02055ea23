// Pools differ, so the keeper tries out what it relies on. Nothing here is ever broadcast.
import { type Asset, balanceOf, withAmount } from "../client/asset";
import type { EncodeObject, ExecuteInstruction } from "../client/chain-client";
import { unlessRefused } from "../client/errors";
import { encodeExecute, type Market, simulate } from "./market";
import type { Route, Trip } from "./routes";

/** A message that fails unless the account holds this much. */
function sendToSelf(account: string, asset: Asset): EncodeObject {
  const amount = asset.amount.toString();
  if ("token" in asset) {
    return encodeExecute(account, {
      contractAddress: asset.token,
      msg: { transfer: { recipient: account, amount } },
    });
  }
  return {
    typeUrl: "/cosmos.bank.v1beta1.MsgSend",
    value: { fromAddress: account, toAddress: account, amount: [{ denom: asset.denom, amount }] },
  };
}

export async function rehearse(
  market: Market,
  route: Route,
  trip: Trip,
  instructions: readonly ExecuteInstruction[],
): Promise<void> {
  const balanceAfter = (await balanceOf(market.chain, market.account, route.asked)) + trip.poolAssetGain;
  const proofOfPayment =
    balanceAfter > 0n ? [sendToSelf(market.account, withAmount(route.asked, balanceAfter))] : [];
  const [paysAsQuoted, passesWithOneUnitTooFew] = await Promise.all([
    unlessRefused(simulate(market, instructions, proofOfPayment)),
    unlessRefused(simulate(market, trip.instructions(trip.received, trip.poolQuote.returned + 1n))),
  ]);
  if (paysAsQuoted === undefined) {
    // If the market has moved, this throws the real cause.
    await simulate(market, instructions);
    throw new Error("the pool would pay less than it quotes, perhaps after a tax");
  }
  if (passesWithOneUnitTooFew !== undefined) {
    throw new Error("the pool would accept a return below the one that belief_price and max_spread demand");
  }
}
