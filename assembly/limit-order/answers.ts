// The queries' answers, as json-as writes them.
import { amountText, cappedSum, integerText } from "../cosmwasm/amount";
import { Asset } from "../cosmwasm/asset";
import { AssetAnswer, assetAnswer } from "../cosmwasm/asset-answer";
import { Expiry, ExpiryKind } from "../cosmwasm/expiry";
import { JSON } from "json-as";
import { Order } from "./order";
import { Form } from "./terms";

@json
export class OrderAnswer {
  order_id: u64 = 0;
  bidder_addr: string = "";
  offer_asset!: AssetAnswer;
  ask_asset!: AssetAnswer;
  filled_offer_amount: string = "";
  filled_ask_amount: string = "";
  // These are left out unless set, so that an order in Mirror's form has Mirror's fields alone.
  @omitnull() expires: JSON.Raw | null = null;
  @omitnull() side: string | null = null;
  @omitnull() price: string | null = null;
  @omitnull() quantity: string | null = null;
  @omitnull() quantity_left: string | null = null;
  @omitnull() client_id: string | null = null;
  @omitnull() use_balance: JSON.Raw | null = null;
}

@json
export class OrdersAnswer {
  orders: OrderAnswer[] = [];
}

@json
export class LastOrderIdAnswer {
  last_order_id: u64 = 0;
}

@json
export class BookAnswer {
  orders: OrderAnswer[] = [];
  next: string | null = null;
}

@json
export class LevelAnswer {
  price: string = "";
  offer_amount: string = "";
  ask_amount: string = "";
  order_count: u64 = 0;
}

@json
export class DepthAnswer {
  levels: LevelAnswer[] = [];
  next: string | null = null;
}

@json
export class SwapAnswer {
  spent: string = "";
  received: string = "";
  refund: string = "";
  fills: u64 = 0;
  max_fills_reached: bool = false;
}

@json
export class PlacementAnswer {
  spent: string = "";
  received: string = "";
  resting: string = "";
  locked: string = "";
  unfilled: string = "";
  fills: u64 = 0;
  max_fills_reached: bool = false;
  stopped: string | null = null;
}

@json
export class FillAnswer {
  spent: string = "";
  received: string = "";
}

@json
export class MatchAnswer {
  surplus: AssetAnswer[] = [];
  fills: u64 = 0;
  steps: u64 = 0;
  max_fills_reached: bool = false;
}

@json
export class ClaimsAnswer {
  claims: AssetAnswer[] = [];
  next: string | null = null;
}

@json
export class ConfigAnswer {
  min_order_sizes: AssetAnswer[] = [];
}

function expiryAnswer(expiry: Expiry): JSON.Raw | null {
  if (expiry.isNever) return null;
  const moment = integerText(expiry.moment);
  return new JSON.Raw(
    expiry.kind == ExpiryKind.AtHeight ? '{"at_height":' + moment + "}" : '{"at_time":"' + moment + '"}',
  );
}

export function orderAnswer(order: Order): OrderAnswer {
  const terms = order.terms;
  const askLeft = order.askLeft;
  // Rounding adds to what a sale gets, so its whole ask is what it has got and what it still asks.
  const ask = cappedSum(order.filledAsk, askLeft);
  const answer = new OrderAnswer();
  answer.order_id = order.id;
  answer.bidder_addr = order.owner.text;
  answer.offer_asset = assetAnswer(order.offered(terms.offer));
  answer.ask_asset = assetAnswer(order.asked(ask));
  answer.filled_offer_amount = amountText(order.filledOffer);
  answer.filled_ask_amount = amountText(ask - askLeft);
  answer.expires = expiryAnswer(order.expiry);
  if (terms.form != Form.Totals) {
    answer.side = terms.side;
    answer.price = terms.unitPrice.exactText;
    answer.quantity = amountText(order.quantity);
    answer.quantity_left = amountText(order.sizeLeft());
  }
  const clientId = order.clientId;
  if (clientId) answer.client_id = clientId.name.toText();
  if (order.usesBalance) answer.use_balance = new JSON.Raw("true");
  return answer;
}

export function assetAnswers(assets: Asset[]): AssetAnswer[] {
  const answers: AssetAnswer[] = [];
  for (let i = 0; i < assets.length; i++) answers.push(assetAnswer(assets[i]));
  return answers;
}
