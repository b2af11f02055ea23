import {
  Addr, Asset, AssetInfo, Binary, boolean, Cw20ReceiveMsg, define, Expiration, list, object, optional, page, string, u32, u64, Uint128, variants, words,
} from "../builder.mjs";

const Execution = define("Execution", words("rest", "match", "post_only", "immediate_or_cancel", "fill_or_kill"));
const UpdateExecution = define("UpdateExecution", words("rest", "post_only", "match"));
const SelfTrade = define("SelfTrade", words("trade", "cancel_resting", "refuse"));
const Side = define("Side", words("buy", "sell"));
const Stop = define("Stop", words("rounding", "funds", "minimum"));
const OrderBy = define("OrderBy", words("asc", "desc"));
const Price = define("Price", {
  description: "An exact decimal above zero, of at most 38 significant digits and 38 decimals. It counts smallest units.",
  type: "string",
  pattern: "^[0-9]+(\\.[0-9]+)?$",
});
const ClientId = define("ClientId", { type: "string", pattern: "^[a-zA-Z0-9/:._-]{1,64}$" });

const maxFills = { max_fills: optional(u32(1, 200)) };
const matching = { ...maxFills, self_trade: optional(SelfTrade) };
const priceBound = { max_price: optional(Price), min_price: optional(Price) };
const useBalance = { use_balance: optional(boolean) };
const orderOptions = { execution: optional(Execution), expires: optional(Expiration), ...matching, client_id: optional(ClientId), ...useBalance };
const oneToHundred = { minItems: 1, maxItems: 100 };
const twoAssets = list(AssetInfo, { minItems: 2, maxItems: 2 });
const pair = { asset_infos: twoAssets, ...maxFills };
const side = object({ offer_asset_info: AssetInfo, ask_asset_info: AssetInfo, ...page });
const pricedOrder = { side: Side, base: AssetInfo, quote: AssetInfo, quantity: Uint128, price: Price, ...orderOptions };
const ownOrder = { order_id: optional(u64), client_id: optional(ClientId), offer_asset_info: optional(AssetInfo) };

// Each takes the fields that depend on where it stands. In a hook, the tokens sent stand in for the asset field.
const placeOrder = (more) => [
  "Buys or sells a quantity of the base at a price in the quote, or better. The change comes back.",
  object({ ...pricedOrder, ...more }),
];
const submitOrder = (more) => [
  "Locks an offer and asks another asset for it.",
  object({ ...more, ask_asset: Asset, ...orderOptions }),
];
const executeOrder = (payment) => [
  "Fills one order, in part or whole.",
  object({ ...payment, order_id: u64, min_receive: optional(Uint128), ...useBalance }),
];
const swap = (offer) => [
  "A market order. What cannot be spent comes back.",
  object({
    ...offer, ask_asset_info: AssetInfo, min_receive: Uint128, to: optional(Addr), ...priceBound, expires: optional(Expiration), ...matching, ...useBalance,
  }),
];
const updateOrder = (more) => [
  "Changes the order with this order_id or client_id: its price or quantity, or else both its totals; its expiry; where it is paid.",
  object({
    ...ownOrder,
    price: optional(Price),
    quantity: optional(Uint128),
    base: optional(AssetInfo),
    offer_amount: optional(Uint128),
    ask_amount: optional(Uint128),
    expected_left: optional(Uint128),
    expires: optional(Expiration),
    execution: optional(UpdateExecution),
    ...matching,
    ...useBalance,
    ...more,
  }),
];
const cancelOrder = (more) => [
  "Returns what is left of the order with this order_id or client_id to its owner.",
  object({ ...ownOrder, ...more }),
];
const deposit = ["Adds what is sent to the sender's balance.", object()];
const withdrawal = object({ asset_info: AssetInfo, amount: optional(Uint128), to: optional(Addr) });

const skippable = { optional: optional(boolean) };
const Operation = define(
  "Operation",
  variants({
    submit_order: submitOrder({ offer_asset: Asset, ...skippable }),
    update_order: updateOrder(skippable),
    cancel_order: cancelOrder(skippable),
    place_order: placeOrder(skippable),
  }),
);
const batch = [
  "Runs operations in order, all or none apart from the optional ones, with funds netted.",
  object({ operations: list(Operation, oneToHundred), ...useBalance }),
];

const order = object({
  order_id: u64,
  bidder_addr: Addr,
  offer_asset: Asset,
  ask_asset: Asset,
  filled_offer_amount: Uint128,
  filled_ask_amount: Uint128,
  expires: optional(Expiration),
  side: optional(Side),
  price: optional(Price),
  quantity: optional(Uint128),
  quantity_left: optional(Uint128),
  client_id: optional(ClientId),
  ...useBalance,
});
const orders = list(define("OrderResponse", order));
const Level = define("Level", object({ price: string, offer_amount: Uint128, ask_amount: Uint128, order_count: u64 }));
const next = optional(Binary);

export default {
  instantiate: object({ min_order_sizes: optional(list(Asset, { maxItems: 100 })) }),
  execute: {
    receive: ["Sent by a CW20 token. Its msg is a Cw20HookMsg.", Cw20ReceiveMsg],
    place_order: placeOrder(),
    submit_order: submitOrder({ offer_asset: Asset }),
    execute_order: executeOrder({ execute_asset: Asset }),
    swap: swap({ offer_asset: Asset }),
    update_order: updateOrder(),
    batch,
    cancel_order: cancelOrder(),
    cancel_all: [
      "Cancels the sender's orders, oldest first.",
      object({ limit: optional(u32(1, 100)), start_after: optional(u64), asset_infos: optional(twoAssets), offer_asset_info: optional(AssetInfo), hold_refunds: optional(boolean) }),
    ],
    match_orders: [
      "Trades overlapping orders against each other. The caller gets the surplus.",
      object({ ...pair, min_surplus: optional(list(Asset, { maxItems: 2 })) }),
    ],
    refund_expired: ["Returns expired orders to their owners.", object({ order_ids: list(u64, oneToHundred) })],
    deposit,
    withdraw: ["Pays out of the sender's balance, by default all of the asset.", withdrawal],
    claim: ["Another name for withdraw.", withdrawal],
  },
  hooks: {
    place_order: placeOrder(), submit_order: submitOrder(), execute_order: executeOrder(), swap: swap(), update_order: updateOrder(), batch, deposit,
  },
  queries: {
    order: ["One open order.", object({ order_id: u64 }), "OrderResponse", order],
    orders: [
      "Open orders by id, newest first unless order_by is asc.",
      object({
        bidder_addr: optional(Addr),
        start_after: optional(u64),
        limit: optional(u32(0)),
        order_by: optional(OrderBy),
      }),
      "OrdersResponse",
      object({ orders }),
    ],
    last_order_id: ["The highest id given so far.", object(), "LastOrderIdResponse", object({ last_order_id: u64 })],
    book: ["One side of a pair, best price first.", side, "BookResponse", object({ orders, next })],
    depth: ["One side of a pair, summed by price.", side, "DepthResponse", object({ levels: list(Level), next })],
    simulate_order: [
      "What place_order would do now. self_trade and client_id need the sender.",
      object({ ...pricedOrder, sender: optional(Addr) }),
      "SimulateOrderResponse",
      object({
        spent: Uint128, received: Uint128, resting: Uint128, locked: Uint128, unfilled: Uint128, fills: u64, max_fills_reached: boolean, stopped: optional(Stop),
      }),
    ],
    simulate_fill: [
      "What execute_order would buy for an amount, by default all that the order asks, and the least that buys as much.",
      object({ order_id: u64, amount: optional(Uint128), min_receive: optional(Uint128) }),
      "SimulateFillResponse",
      object({ spent: Uint128, received: Uint128 }),
    ],
    simulate_swap: [
      "What a swap would do now.",
      object({ offer_asset: Asset, ask_asset_info: AssetInfo, ...priceBound, ...matching, sender: optional(Addr) }),
      "SimulateSwapResponse",
      object({ spent: Uint128, received: Uint128, refund: Uint128, fills: u64, max_fills_reached: boolean }),
    ],
    simulate_match: [
      "What match_orders would do now.",
      object(pair),
      "SimulateMatchResponse",
      object({ surplus: list(Asset), fills: u64, steps: u64, max_fills_reached: boolean }),
    ],
    claims: [
      "An address's balances: its deposits, and payouts that could not be delivered.",
      object({ address: Addr, ...page }),
      "ClaimsResponse",
      object({ claims: list(Asset), next }),
    ],
    config: ["The minimum order sizes.", object(), "ConfigResponse", object({ min_order_sizes: list(Asset) })],
  },
};
