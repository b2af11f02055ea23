import {
  Addr, Asset, AssetInfo, Binary, boolean, Cw20ReceiveMsg, define, Expiration, list, object, optional, page, string, u32, u64, Uint128, variants, words,
} from "../builder.mjs";

const Execution = define("Execution", words("rest", "match", "post_only", "immediate_or_cancel", "fill_or_kill"));
const UpdateExecution = define("UpdateExecution", words("rest", "post_only"));
const OrderBy = define("OrderBy", words("asc", "desc"));

const maxFills = { max_fills: optional(u32(1, 200)) };
const oneToHundred = { minItems: 1, maxItems: 100 };
const pair = object({ asset_infos: list(AssetInfo, { minItems: 2, maxItems: 2 }), ...maxFills });
const side = object({ offer_asset_info: AssetInfo, ask_asset_info: AssetInfo, ...page });

// In a hook, the tokens sent stand in for the asset field.
const submitOrder = (offer) => [
  "Locks an offer and asks another asset for it.",
  object({ ...offer, ask_asset: Asset, execution: optional(Execution), expires: optional(Expiration), ...maxFills }),
];
const executeOrder = (payment) => [
  "Fills one order, in part or whole.",
  object({ ...payment, order_id: u64, min_receive: optional(Uint128) }),
];
const swap = (offer) => [
  "A market order. What cannot be spent comes back.",
  object({ ...offer, ask_asset_info: AssetInfo, min_receive: Uint128, to: optional(Addr), ...maxFills }),
];
const updateOrder = [
  "Changes what an order offers and asks from now on (both amounts together), its expiry, or all three.",
  object({
    order_id: u64,
    offer_amount: optional(Uint128),
    ask_amount: optional(Uint128),
    expires: optional(Expiration),
    execution: optional(UpdateExecution),
  }),
];
const cancelOrder = ["Returns what is left of an order to its owner.", object({ order_id: u64 })];

const Operation = define(
  "Operation",
  variants({ submit_order: submitOrder({ offer_asset: Asset }), update_order: updateOrder, cancel_order: cancelOrder }),
);
const batch = [
  "Runs operations in order, all or none, with funds netted.",
  object({ operations: list(Operation, oneToHundred) }),
];

const order = object({
  order_id: u64,
  bidder_addr: Addr,
  offer_asset: Asset,
  ask_asset: Asset,
  filled_offer_amount: Uint128,
  filled_ask_amount: Uint128,
  expires: optional(Expiration),
});
const orders = list(define("OrderResponse", order));
const Level = define("Level", object({ price: string, offer_amount: Uint128, ask_amount: Uint128, order_count: u64 }));
const next = optional(Binary);

export default {
  instantiate: object({ min_order_sizes: optional(list(Asset, { maxItems: 100 })) }),
  execute: {
    receive: ["Sent by a CW20 token. Its msg is a Cw20HookMsg.", Cw20ReceiveMsg],
    submit_order: submitOrder({ offer_asset: Asset }),
    execute_order: executeOrder({ execute_asset: Asset }),
    swap: swap({ offer_asset: Asset }),
    update_order: updateOrder,
    batch,
    cancel_order: cancelOrder,
    cancel_all: [
      "Cancels the sender's orders, oldest first.",
      object({ limit: optional(u32(1, 100)), start_after: optional(u64), offer_asset_info: optional(AssetInfo), hold_refunds: optional(boolean) }),
    ],
    match_orders: ["Trades overlapping orders against each other. The caller gets the surplus.", pair],
    refund_expired: ["Returns expired orders to their owners.", object({ order_ids: list(u64, oneToHundred) })],
    claim: ["Pays out what is held for the sender.", object({ asset_info: AssetInfo, to: optional(Addr) })],
  },
  hooks: { submit_order: submitOrder(), execute_order: executeOrder(), swap: swap(), update_order: updateOrder, batch },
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
    simulate_swap: [
      "What a swap would do now.",
      object({ offer_asset: Asset, ask_asset_info: AssetInfo, ...maxFills }),
      "SimulateSwapResponse",
      object({ spent: Uint128, received: Uint128, refund: Uint128, fills: u64, max_fills_reached: boolean }),
    ],
    simulate_match: [
      "What match_orders would do now.",
      pair,
      "SimulateMatchResponse",
      object({ surplus: list(Asset), fills: u64, steps: u64, max_fills_reached: boolean }),
    ],
    claims: [
      "Payouts held for an address.",
      object({ address: Addr, ...page }),
      "ClaimsResponse",
      object({ claims: list(Asset), next }),
    ],
    config: ["The minimum order sizes.", object(), "ConfigResponse", object({ min_order_sizes: list(Asset) })],
  },
};
