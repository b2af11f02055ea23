// Trades and orders from one trader's side.
import { sameAsset } from "../client/asset";
import type { Side } from "../client/limit-order-types";
import { limitOf, type OrderLife } from "../client/order-life";
import type { Pair } from "../market/currency";
import { inverse, showLimit, showPrice } from "../market/price";
import type { OwnView, PastTrade, Role, Share } from "./types";

/** What an account paid and got. Whoever sent the fills takes their other side, which in a crossing is the surplus. */
export function shareOf({ base, fills, takerOrderId }: PastTrade, address: string): Share {
  const account = address.toLowerCase();
  const [roles, orderIds, sides] = [[] as Role[], [] as number[], new Set<Side>()];
  const [own, net] = [
    { basePaid: 0n, baseGot: 0n, quotePaid: 0n, quoteGot: 0n },
    { base: 0n, quote: 0n },
  ];
  fills.forEach(({ orderId, maker, sold, paid }, index) => {
    const sells = sameAsset(sold, base);
    net.base += sells ? sold.amount : -paid.amount;
    net.quote += sells ? -paid.amount : sold.amount;
    if (maker !== account) return;
    roles.push(index === 0 ? "maker" : "taker");
    orderIds.push(orderId);
    sides.add(sells ? "sell" : "buy");
    own[sells ? "basePaid" : "quotePaid"] += sold.amount;
    own[sells ? "quoteGot" : "baseGot"] += paid.amount;
  });
  if (fills[0].taker === account) {
    roles.push(fills.length > 1 ? "matcher" : "taker");
    if (fills.length === 1) sides.add(sameAsset(fills[0].sold, base) ? "buy" : "sell");
    if (fills.length === 1 && takerOrderId !== undefined) orderIds.push(takerOrderId);
    for (const asset of ["base", "quote"] as const) {
      if (net[asset] > 0n) own[`${asset}Got`] += net[asset];
      else own[`${asset}Paid`] -= net[asset];
    }
  }
  return { roles, side: sides.size === 1 ? [...sides][0] : undefined, orderIds, ...own };
}

export function ownView(trade: PastTrade, address: string): OwnView {
  const share = shareOf(trade, address);
  const { side, roles } = share;
  const isSender = trade.fills[0].taker === address.toLowerCase();
  const marks = {
    recipient: isSender ? trade.recipient : undefined,
    otherContracts: (isSender && trade.otherContracts) || [],
  };
  const [base, quote] = [share.baseGot - share.basePaid, share.quoteGot - share.quotePaid];
  if (!side && !roles.includes("maker")) return { ...share, ...marks, quantity: base, total: quote };
  const [quantity, total] =
    side === "buy" ? [base, -quote] : side === "sell" ? [-base, quote] : [trade.quantity, trade.total];
  const hasOwnPrice = side && trade.fills.length > 1 && quantity > 0n;
  return {
    ...share,
    ...marks,
    quantity,
    total,
    price: hasOwnPrice ? { paid: total, bought: quantity } : trade.price,
  };
}

/** The same trade from the other asset's side. */
export function turnedTo({ base }: Pair, trade: PastTrade): PastTrade {
  if (sameAsset(base.info, trade.base)) return trade;
  return {
    ...trade,
    base: trade.quote,
    quote: trade.base,
    quantity: trade.total,
    total: trade.quantity,
    side: trade.side === "buy" ? "sell" : "buy",
    price: inverse(trade.price),
  };
}

export interface LifeView {
  readonly side: Side;
  /** Its last limit, in whole coins. Undefined if an update closed it. */
  readonly price: string | undefined;
  /** In units of the base: all of it, and what has traded. */
  readonly quantity: bigint;
  readonly filled: bigint;
  /** In units of the quote: what the filled part came to. */
  readonly total: bigint;
}

function lastLimit(order: OrderLife, side: Side, pair: Pair): string | undefined {
  if (order.ended?.byUpdate) return undefined;
  if (side === order.side) return showPrice(order.price!, pair);
  const limit = limitOf(order);
  const asking = { paid: limit.ask, bought: limit.offer };
  return showLimit(side === "sell" ? asking : inverse(asking), side, pair);
}

export function viewLife(order: OrderLife, pair: Pair): LifeView {
  const side = sameAsset(pair.base.info, order.offer) ? "sell" : "buy";
  const [filled, total, left] =
    side === "sell"
      ? [order.sold, order.received, order.offerLeft]
      : [order.received, order.sold, order.askLeft];
  return {
    side,
    price: lastLimit(order, side, pair),
    quantity: order.ended?.how === "filled" ? filled : filled + left,
    filled,
    total,
  };
}
