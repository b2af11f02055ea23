import { withAmount } from "../client/asset";
import { matchOrders } from "../client/limit-order-messages";
import { estimateCost, leastProfit, type Market, type Plan, profitOf } from "./market";
import { reportedUnits } from "./routes";

/** A call of `match_orders`. Surplus in the other asset is kept, and counted at what the pool would pay for it. */
async function planSteps(market: Market, maxFills: number): Promise<{ steps: number; plan?: Plan }> {
  const { book, pool, asset, other } = market;
  const { surplus, steps, fillCount } = await book.simulateMatch(asset, other, { maxFills });
  const [ofAsset, ofOther] = surplus.map(({ amount }) => amount);
  const otherWorth = ofOther > 0n ? ((await pool.quote(withAmount(other, ofOther)))?.returned ?? 0n) : 0n;
  if (ofAsset + otherWorth < leastProfit(market)) return { steps: 0 };
  const instructions = [matchOrders(book.address, [asset, other], maxFills)];
  const plan: Plan = {
    kind: "match",
    ...(await estimateCost(market, instructions)),
    spent: 0n,
    received: ofAsset + otherWorth,
    fillCount,
    instructions,
    // The estimate has run it already, and no pool takes part.
    rehearse: async () => {},
    outcomeIn(events) {
      const [gotAsset, gotOther] = reportedUnits(market, events, "surplus");
      return { spent: 0n, received: gotAsset + (ofOther > 0n ? (otherWorth * gotOther) / ofOther : 0n) };
    },
  };
  return { steps, plan };
}

/** Later steps yield less and may not pay for their gas, so fewer are tried too. */
export async function planCrossing(market: Market): Promise<Plan | undefined> {
  let best: Plan | undefined;
  for (let maxFills = market.maxFills; maxFills > 0;) {
    const { steps, plan } = await planSteps(market, maxFills);
    if (plan && profitOf(plan) >= (best ? profitOf(best) : leastProfit(market))) best = plan;
    maxFills = Math.floor(steps / 2);
  }
  return best;
}
