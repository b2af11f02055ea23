// Reads the answers to the contract's queries.
import { type AssetJson, readAsset } from "./asset";
import type { Expiry, FillQuote, Level, MatchQuote, Order, OrderQuote, Side } from "./limit-order-types";
import type { StopReason, SwapQuote } from "./limit-order-types";
import { remember } from "./spread-orders";

export interface OrderJson {
  order_id: number;
  bidder_addr: string;
  offer_asset: AssetJson;
  ask_asset: AssetJson;
  filled_offer_amount: string;
  filled_ask_amount: string;
  expires?: { at_height: number } | { at_time: string };
  side?: Side;
  price?: string;
  quantity?: string;
  quantity_left?: string;
  client_id?: string;
  use_balance?: boolean;
}

export interface LevelJson {
  price: string;
  offer_amount: string;
  ask_amount: string;
  order_count: number;
}

type Amounts<Key extends string> = Record<"spent" | "received" | Key, string>;

interface Steps {
  fills: number;
  max_fills_reached: boolean;
}

function readExpiry(json: OrderJson["expires"]): Expiry {
  if (!json) return "never";
  return "at_height" in json ? { height: json.at_height } : { timeNanos: BigInt(json.at_time) };
}

export function readOrder(json: OrderJson): Order {
  const offer = readAsset(json.offer_asset);
  const ask = readAsset(json.ask_asset);
  return remember({
    id: json.order_id,
    owner: json.bidder_addr,
    offer,
    ask,
    offerLeft: offer.amount - BigInt(json.filled_offer_amount),
    askLeft: ask.amount - BigInt(json.filled_ask_amount),
    expires: readExpiry(json.expires),
    ...(json.side && {
      side: json.side,
      price: json.price,
      quantity: BigInt(json.quantity!),
      quantityLeft: BigInt(json.quantity_left!),
    }),
    ...(json.client_id && { clientId: json.client_id }),
    ...(json.use_balance && { useBalance: true }),
  });
}

/** Appends a level, or adds it to the last one if that has the same price. */
export function addLevel(levels: Level[], json: LevelJson): void {
  const start = levels.at(-1)?.price === json.price ? levels.pop() : undefined;
  levels.push({
    price: json.price,
    offerAmount: BigInt(json.offer_amount) + (start?.offerAmount ?? 0n),
    askAmount: BigInt(json.ask_amount) + (start?.askAmount ?? 0n),
    orderCount: json.order_count + (start?.orderCount ?? 0),
  });
}

export const readFillQuote = (json: Amounts<never>): FillQuote => ({
  spent: BigInt(json.spent),
  received: BigInt(json.received),
});

export const readSwapQuote = (json: Amounts<"refund"> & Steps): SwapQuote => ({
  ...readFillQuote(json),
  refund: BigInt(json.refund),
  fillCount: json.fills,
  maxFillsReached: json.max_fills_reached,
});

export const readOrderQuote = (
  json: Amounts<"resting" | "unfilled" | "locked"> & Steps & { stopped?: StopReason | null },
): OrderQuote => ({
  ...readFillQuote(json),
  resting: BigInt(json.resting),
  unfilled: BigInt(json.unfilled),
  locked: BigInt(json.locked),
  fillCount: json.fills,
  maxFillsReached: json.max_fills_reached,
  stopped: json.stopped || undefined,
});

export const readMatchQuote = (json: { surplus: AssetJson[]; steps: number } & Steps): MatchQuote => ({
  surplus: json.surplus.map(readAsset),
  fillCount: json.fills,
  steps: json.steps,
  maxFillsReached: json.max_fills_reached,
});
