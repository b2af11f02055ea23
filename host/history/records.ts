// How orders and trades are stored. Amounts are strings of digits, and assets are those of the record's pair.
import { type AssetInfo, sameAsset, withAmount } from "../client/asset";
import { expiryOf, type FillStep } from "../client/book-events";
import type { Fill, Side } from "../client/limit-order-types";
import { type Ending, expiryKey, type Moment, type OrderLife } from "../client/order-life";
import { inverse, type Rate } from "../market/price";
import type { PairRecord } from "./store";
import type { PastTrade } from "./types";

type MomentRecord = [height: number, timeMs: number, hash: string];

type EndRecord = [how: Ending, refund: string, at: MomentRecord, byUpdate?: true];

export type OrderRecord = [
  pair: number,
  offersBase: boolean,
  owner: string,
  amounts: string[],
  side: Side | null,
  price: string | null,
  expires: string,
  clientId: string | null,
  placed: MomentRecord,
  ended: EndRecord | null,
];

type FillRecord = [orderId: number, maker: string, sold: string, paid: string];

export type TradeRecord = [
  pair: number,
  makerSellsBase: boolean,
  at: MomentRecord,
  price: [quote: string, base: string],
  caller: string | null,
  takerOrderId: number | null,
  fills: FillRecord[],
  marks?: Pick<PastTrade, "recipient" | "otherContracts">,
];

const momentRecord = ({ height, timeMs, transactionHash }: Moment): MomentRecord => [
  height,
  timeMs,
  transactionHash,
];

export const readMoment = ([height, timeMs, transactionHash]: MomentRecord): Moment => ({
  height,
  timeMs,
  transactionHash,
});

type End = NonNullable<OrderLife["ended"]>;

function endRecord(end: End): EndRecord {
  const record: EndRecord = [end.how, `${end.refund}`, momentRecord(end)];
  if (end.byUpdate) record[3] = true;
  return record;
}

const readEnd = ([how, refund, at, byUpdate]: EndRecord): End => ({
  ...readMoment(at),
  how,
  refund: BigInt(refund),
  ...(byUpdate && { byUpdate }),
});

const sidesOf = ({ base, quote }: PairRecord, offersBase: boolean): AssetInfo[] =>
  offersBase ? [base, quote] : [quote, base];

export function orderRecord(order: OrderLife, pair: PairRecord): OrderRecord {
  const { owner, offer, ask, offerLeft, askLeft, sold, received, side, price, clientId, ended } = order;
  return [
    pair.number,
    sameAsset(offer, pair.base),
    owner,
    [offer.amount, ask.amount, offerLeft, askLeft, sold, received].map(String),
    side ?? null,
    price ?? null,
    expiryKey(order.expires),
    clientId ?? null,
    momentRecord(order.placed),
    ended ? endRecord(ended) : null,
  ];
}

export function readOrder(id: number, record: OrderRecord, pair: PairRecord): OrderLife {
  const [, offersBase, owner, amounts, side, price, expires, clientId, placed, ended] = record;
  const [offered, asked] = sidesOf(pair, offersBase);
  const [offer, ask, offerLeft, askLeft, sold, received] = amounts.map(BigInt);
  return {
    id,
    owner,
    offer: withAmount(offered, offer),
    ask: withAmount(asked, ask),
    offerLeft,
    askLeft,
    sold,
    received,
    expires: expiryOf(expires),
    ...(side && { side }),
    ...(price !== null && { price }),
    ...(clientId !== null && { clientId }),
    placed: readMoment(placed),
    ...(ended && { ended: readEnd(ended) }),
  };
}

/** `fills` begins with the maker's, and `price` is the quote for the base. */
export function tradeRecord(
  fills: readonly FillStep[],
  price: Rate,
  pair: PairRecord,
  now: Moment,
  otherContracts: readonly string[],
): TradeRecord {
  const [{ sold, taker, takerOrderId, recipient }] = fills;
  const record: TradeRecord = [
    pair.number,
    sameAsset(sold, pair.base),
    momentRecord(now),
    [`${price.paid}`, `${price.bought}`],
    taker ?? null,
    takerOrderId ?? null,
    fills.map(({ orderId, maker, sold, paid }) => [orderId, maker, `${sold.amount}`, `${paid.amount}`]),
  ];
  if (recipient || otherContracts.length > 0)
    record[7] = { recipient, ...(otherContracts.length > 0 && { otherContracts }) };
  return record;
}

export function readTrade(id: number, record: TradeRecord, pair: PairRecord, isTurned: boolean): PastTrade {
  const [, sellsStoredBase, at, [quoteUnits, baseUnits], caller, ownOrderId, stored, marks] = record;
  const fills = stored.map(([orderId, maker, sold, paid], index): Fill => {
    const [offered, asked] = sidesOf(pair, sellsStoredBase === (index === 0));
    return {
      orderId,
      maker,
      ...(caller !== null && { taker: caller }),
      sold: withAmount(offered, BigInt(sold)),
      paid: withAmount(asked, BigInt(paid)),
      ...(stored.length > 1 && { crossedWith: stored[1 - index][0] }),
    };
  });
  const [{ orderId, maker, sold, paid }, other] = fills;
  const [base, quote] = sidesOf(pair, !isTurned);
  const makerSells = sellsStoredBase !== isTurned;
  const price = { paid: BigInt(quoteUnits), bought: BigInt(baseUnits) };
  return {
    id,
    ...readMoment(at),
    base,
    quote,
    side: makerSells ? "buy" : "sell",
    quantity: (makerSells ? sold : paid).amount,
    total: (makerSells ? paid : sold).amount,
    price: isTurned ? inverse(price) : price,
    maker,
    makerOrderId: orderId,
    taker: other?.maker ?? caller ?? undefined,
    takerOrderId: other?.orderId ?? ownOrderId ?? undefined,
    ...marks,
    fills,
  };
}
