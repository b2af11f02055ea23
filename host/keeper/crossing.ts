// Calls of `match_orders`. Surplus in the other asset is kept, and counted at what the pool would pay for it.
import { type Asset, withAmount } from "../client/asset";
import type { ExecuteInstruction } from "../client/chain-client";
import { divideUp } from "../client/decimal";
import { matchOrders } from "../client/limit-order-messages";
import type { MatchQuote } from "../client/limit-order-types";
import { larger, smaller } from "../client/order-cost";
import type { Look } from "./look";
import { leastProfit, type Market, type Plan } from "./market";
import { gasOfFills, LEAST_GAS, type Prospect } from "./prospect";
import { reportedUnits } from "./routes";

interface Surplus {
  readonly ofAsset: bigint;
  readonly ofOther: bigint;
  readonly otherWorth: bigint;
}

/**
 * A `min_surplus` that is worth `needed`. The book demands each asset that it lists, so one is named where one is
 * enough: a rival who takes only the other then spoils nothing.
 */
function leastSurplus({ asset, other }: Market, surplus: Surplus, needed: bigint): Asset[] {
  const { ofAsset, ofOther, otherWorth } = surplus;
  const share = (amount: bigint, worth: bigint): bigint => divideUp(amount * needed, worth);
  if (ofAsset >= needed && ofAsset >= otherWorth) return [withAmount(asset, needed)];
  if (otherWorth >= needed) return [withAmount(other, share(ofOther, otherWorth))];
  const worth = ofAsset + otherWorth;
  return [withAmount(asset, share(ofAsset, worth)), withAmount(other, share(ofOther, worth))];
}

/** The book's quote for so many trades, or for all. Its pages hide expired orders, which use up steps too. */
async function quoteTrades(look: Look, trades: number): Promise<MatchQuote & { maxFills: number }> {
  const { book, asset, other } = look.market;
  const quote = async (maxFills: number): Promise<MatchQuote & { maxFills: number }> => ({
    ...(await look.ask(() => book.simulateMatch(asset, other, { maxFills }))),
    maxFills,
  });
  const all = await quote(look.market.maxFills);
  const unwanted = all.fillCount / 2 - trades;
  return unwanted > 0 ? quote(all.steps - unwanted) : all;
}

async function planMatch(look: Look, trades: number): Promise<Plan | undefined> {
  const { market } = look;
  const { book, asset, other } = market;
  const { surplus: left, fillCount, maxFills } = await quoteTrades(look, trades);
  const [ofAsset, ofOther] = left.map(({ amount }) => amount);
  const otherWorth = (await look.quote(look.asks, ofOther))?.returned ?? 0n;
  const received = ofAsset + otherWorth;
  if (received < leastProfit(market)) return undefined;
  const unguarded = await look.ask(() => book.isFirstRelease());
  const surplus = { ofAsset, ofOther, otherWorth };
  const demanding = (needed: bigint): ExecuteInstruction[] => [
    matchOrders(
      book.address,
      [asset, other],
      maxFills,
      unguarded ? [] : leastSurplus(market, surplus, needed),
    ),
  ];
  const cost = await look.cost(demanding(received));
  return {
    kind: "match",
    ...cost,
    spent: 0n,
    received,
    fillCount,
    instructions: demanding(cost.feeValue + leastProfit(market)),
    ...(unguarded && { unguarded }),
    // The estimate has run it already, and no pool takes part.
    rehearse: async () => {},
    outcomeIn(events) {
      const [gotAsset, gotOther] = reportedUnits(market, events, "surplus");
      return { spent: 0n, received: gotAsset + (ofOther > 0n ? (otherWorth * gotOther) / ofOther : 0n) };
    },
  };
}

/** One guess for each number of trades, since later ones yield less and may not pay for their gas. */
export function matchProspects(look: Look): Prospect[] {
  const { asset, other, maxFills } = look.market;
  const { curve } = look.asks;
  const [asks, bids] = [look.asks, look.bids].map(({ lots }) => lots.map((lot) => ({ ...lot })));
  const [sellers, buyers]: string[][] = [[], []];
  const prospects: Prospect[] = [];
  let [ofAsset, ofOther] = [0n, 0n];
  while (asks.length > 0 && bids.length > 0 && prospects.length < maxFills) {
    const [[ask], [bid]] = [asks, bids];
    if (ask.perAsk * bid.perAsk > ask.perOffer * bid.perOffer) break;
    // The smaller order ends. All that it sells buys from the larger, and what it is not owed of that is left over.
    const isAskSmaller = bid.forSale >= ask.cost && ask.forSale <= bid.cost;
    const [small, large] = isAskSmaller ? [ask, bid] : [bid, ask];
    const paid = smaller(small.forSale, large.cost);
    const bought = smaller((paid * large.perOffer) / large.perAsk, large.forSale);
    const [unspent, spare] = [small.forSale - paid, larger(bought - small.cost, 0n)];
    ofAsset += isAskSmaller ? spare : unspent;
    ofOther += isAskSmaller ? unspent : spare;
    large.cost -= paid;
    large.forSale -= bought;
    (isAskSmaller ? asks : bids).shift();
    if (large.cost === 0n || large.forSale === 0n) (isAskSmaller ? bids : asks).shift();
    sellers.push(ask.owner);
    buyers.push(bid.owner);
    const trades = sellers.length;
    prospects.push({
      kind: "match",
      fillCount: 2 * trades,
      gain: ofAsset + (curve.isKnown ? curve.returnFor(ofOther) : 0n),
      gas: LEAST_GAS + gasOfFills(sellers, asset) + gasOfFills(buyers, other),
      confirm: () => planMatch(look, trades),
    });
  }
  return prospects;
}
