// The queries' answers, as json-as writes them.
import { amountText, integerText } from "../cosmwasm/amount";
import { Asset } from "../cosmwasm/asset";
import { AssetAnswer, assetAnswer } from "../cosmwasm/asset-answer";
import { Expiry, ExpiryKind } from "../cosmwasm/expiry";
import { JSON } from "json-as";
import { Order } from "./order";

@json
export class OrderAnswer {
  order_id: u64 = 0;
  bidder_addr: string = "";
  offer_asset!: AssetAnswer;
  ask_asset!: AssetAnswer;
  filled_offer_amount: string = "";
  filled_ask_amount: string = "";
  /** Left out unless set, so that an order in Mirror's form has Mirror's fields alone. */
  @omitnull() expires: JSON.Raw | null = null;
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
  return {
    order_id: order.id,
    bidder_addr: order.owner.text,
    offer_asset: assetAnswer(order.offered(order.price.offer)),
    ask_asset: assetAnswer(order.asked(order.price.ask)),
    filled_offer_amount: amountText(order.filledOffer),
    filled_ask_amount: amountText(order.filledAsk),
    expires: expiryAnswer(order.expiry),
  };
}

export function assetAnswers(assets: Asset[]): AssetAnswer[] {
  const answers: AssetAnswer[] = [];
  for (let i = 0; i < assets.length; i++) answers.push(assetAnswer(assets[i]));
  return answers;
}
