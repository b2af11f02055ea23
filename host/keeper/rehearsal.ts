// A pool can gain a tax or new code at any block, so each trade is tried first. Nothing here is ever broadcast.
import { type Asset, balanceOf, withAmount } from "../client/asset";
import type { EncodeObject, ExecuteInstruction } from "../client/chain-client";
import { unlessRefused } from "../client/errors";
import { SIMULATION_REQUESTS } from "./look";
import { encodeExecute, type Market, simulate } from "./market";
import type { Trip } from "./routes";

/** A balance and two simulations. */
export const REHEARSAL_REQUESTS = 1 + 2 * SIMULATION_REQUESTS;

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
  trip: Trip,
  instructions: readonly ExecuteInstruction[],
): Promise<void> {
  const { poolGain } = trip;
  const balanceAfter = (await balanceOf(market.chain, market.account, poolGain)) + poolGain.amount;
  const proofOfPayment =
    balanceAfter > 0n ? [sendToSelf(market.account, withAmount(poolGain, balanceAfter))] : [];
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
