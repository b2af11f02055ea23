import { Addr, Binary, define, Denom, list, object, optional, page, Timestamp, u64, Uint128, words } from "../builder.mjs";

const symbol = "[A-Za-z0-9._-]{1,32}";
const TradePair = define("TradePair", { description: "Base and quote, which must differ.", type: "string", pattern: `^${symbol}/${symbol}$` });
const Decimal = define("Decimal", { description: "An exact decimal above 0.", type: "string", pattern: "^[0-9]{1,20}(\\.[0-9]{1,18})?$" });
const Contact = define("Contact", { description: "Where the maker can be reached.", type: "string", pattern: "^[!-~]([ -~]{0,126}[!-~])?$" });
const OrderType = define("OrderType", words("sell", "buy"));
const Coin = define("Coin", object({ denom: Denom, amount: Uint128 }));

const offer = { order_type: OrderType, quantity: Decimal, price: Decimal, contact: optional(Contact) };
const Order = define("Order", object({ owner: Addr, ...offer, sequence: u64 }));

export default {
  instantiate: object({ trade_pair: TradePair, deposit: Coin }),
  execute: {
    place: ["Lists an order. Attach exactly the deposit.", object({ ...offer, refund_address: Addr })],
    take: ["Closes the sender's order and pays it the deposit.", object()],
  },
  queries: {
    market: [
      "The market's terms, and how far its log goes.",
      object(),
      "MarketResponse",
      object({ trade_pair: TradePair, deposit: Coin, deployment_block: u64, deployment_time: Timestamp, last_sequence: u64, last_event_block: u64 }),
    ],
    order: ["The open order of a refund address, or null.", object({ owner: Addr }), "OrderResponse", object({ order: optional(Order) })],
    book: [
      "One side of the board, best price first.",
      object({ order_type: OrderType, ...page }),
      "BookResponse",
      object({ orders: list(Order), next: optional(Binary) }),
    ],
  },
};
