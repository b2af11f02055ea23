// The queries' answers, as json-as writes them.
import { decimalText } from "./decimal";
import { Order } from "./order";

@json
export class CoinAnswer {
  denom: string = "";
  amount: string = "";
}

@json
export class MarketAnswer {
  trade_pair: string = "";
  deposit!: CoinAnswer;
  deployment_block: u64 = 0;
  deployment_time: string = "";
  last_sequence: u64 = 0;
  last_event_block: u64 = 0;
}

@json
export class OrderAnswer {
  owner: string = "";
  order_type: string = "";
  quantity: string = "";
  price: string = "";
  contact: string | null = null;
  sequence: u64 = 0;
}

@json
export class FoundOrderAnswer {
  order: OrderAnswer | null = null;
}

@json
export class BookAnswer {
  orders: OrderAnswer[] = [];
  next: string | null = null;
}

export function orderAnswer(order: Order): OrderAnswer {
  return {
    owner: order.owner.text,
    order_type: order.typeText,
    quantity: decimalText(order.quantity),
    price: decimalText(order.price),
    contact: order.contact.length > 0 ? order.contact.toText() : null,
    sequence: order.sequence,
  };
}
