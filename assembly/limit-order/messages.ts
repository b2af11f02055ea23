// The execute messages, read strictly. Checks that need no state are made here.
import { Address } from "../cosmwasm/address";
import { Amount, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { Environment } from "../cosmwasm/environment";
import { Expiry, NEVER } from "../cosmwasm/expiry";
import { Json } from "../cosmwasm/json-value";
import * as errors from "./errors";
import { DEFAULT_CANCEL_ALL, DEFAULT_FILLS, MAX_FILLS, MAX_LIST_ITEMS } from "./limits";
import { Price } from "./price";

export enum Execution {
  Rest,
  PostOnly,
  Match,
  ImmediateOrCancel,
  FillOrKill,
}

function readExecution(body: Json): Execution {
  const json = body.optional("execution");
  if (!json) return Execution.Rest;
  const word = json.bytes();
  if (word.spells("post_only")) return Execution.PostOnly;
  if (word.spells("match")) return Execution.Match;
  if (word.spells("immediate_or_cancel")) return Execution.ImmediateOrCancel;
  if (word.spells("fill_or_kill")) return Execution.FillOrKill;
  if (!word.spells("rest")) json.rejectValue("rest, match, post_only, immediate_or_cancel or fill_or_kill");
  return Execution.Rest;
}

export function readMaxFills(body: Json): i32 {
  const json = body.optional("max_fills");
  return json ? i32(json.integer(1, MAX_FILLS)) : DEFAULT_FILLS;
}

function readRecipient(body: Json, now: Environment): Address | null {
  const json = body.optional("to");
  return json ? now.readRecipient(json) : null;
}

function positive(amount: Amount, field: string): Amount {
  if (amount.isZero()) errors.zeroAmount(field);
  return amount;
}

export function readPositiveAsset(body: Json, field: string): Asset {
  const asset = Asset.read(body.field(field));
  positive(asset.amount, field);
  return asset;
}

export function requireDifferent(one: AssetInfo, other: AssetInfo): void {
  if (one.equals(other)) errors.sameAsset(one);
}

export function readMinimums(body: Json): Asset[] {
  const list = body.optional("min_order_sizes");
  const minimums: Asset[] = [];
  const items = list ? list.items(MAX_LIST_ITEMS) : new Array<Json>();
  for (let i = 0; i < items.length; i++) {
    minimums.push(Asset.read(items[i]));
    positive(minimums[i].amount, "a minimum order size");
  }
  body.refuseUnread();
  return minimums;
}

export function readOrderId(body: Json): u64 {
  const id = body.field("order_id").integer();
  body.refuseUnread();
  return id;
}

function readList(body: Json, field: string): Json[] {
  const list = body.field(field);
  const items = list.items(MAX_LIST_ITEMS);
  if (items.length == 0) list.reject("must not be empty");
  return items;
}

export function readOrderIds(body: Json): u64[] {
  const items = readList(body, "order_ids");
  const ids: u64[] = [];
  for (let i = 0; i < items.length; i++) ids.push(items[i].integer());
  body.refuseUnread();
  return ids;
}

// Where `read` takes `tokens`, they are those of a hook, and stand in for the field that names the asset.

export class SubmitOrder {
  private constructor(
    readonly offer: Asset,
    readonly ask: Asset,
    readonly execution: Execution,
    readonly expiry: Expiry,
    readonly maxFills: i32,
  ) {}

  static read(body: Json, tokens: Asset | null): SubmitOrder {
    const offer = tokens ? tokens : readPositiveAsset(body, "offer_asset");
    const ask = readPositiveAsset(body, "ask_asset");
    const expires = body.optional("expires");
    const expiry = expires ? Expiry.read(expires) : NEVER;
    const message = new SubmitOrder(offer, ask, readExecution(body), expiry, readMaxFills(body));
    body.refuseUnread();
    requireDifferent(offer.info, ask.info);
    return message;
  }
}

export class UpdateOrder {
  private constructor(
    readonly orderId: u64,
    /** What the order offers and asks from now on. Null leaves them. */
    readonly price: Price | null,
    /** Null leaves it. */
    readonly expiry: Expiry | null,
    readonly postOnly: bool,
  ) {}

  static read(body: Json): UpdateOrder {
    let price: Price | null = null;
    // One amount alone would change the price as a side effect, so the two come together.
    const offerAmount = body.optional("offer_amount");
    if (body.optional("ask_amount") || offerAmount) {
      const offer = positive(body.field("offer_amount").amount(), "offer_amount");
      price = new Price(offer, positive(body.field("ask_amount").amount(), "ask_amount"));
    }
    const expires = body.optional("expires");
    const expiry = expires ? Expiry.read(expires) : null;
    const execution = readExecution(body);
    const message = new UpdateOrder(readOrderId(body), price, expiry, execution == Execution.PostOnly);
    if (execution > Execution.PostOnly) body.field("execution").rejectValue("rest or post_only");
    if (!price && !expiry) body.reject("changes nothing: give offer_amount and ask_amount, or expires");
    return message;
  }
}

export class ExecuteOrder {
  private constructor(
    readonly orderId: u64,
    readonly payment: Asset,
    readonly minReceive: Amount,
  ) {}

  static read(body: Json, tokens: Asset | null): ExecuteOrder {
    const payment = tokens ? tokens : readPositiveAsset(body, "execute_asset");
    const minReceive = body.optional("min_receive");
    return new ExecuteOrder(readOrderId(body), payment, minReceive ? minReceive.amount() : ZERO);
  }
}

export class Swap {
  private constructor(
    readonly offer: Asset,
    readonly minReceive: Asset,
    readonly recipient: Address | null,
    readonly maxFills: i32,
  ) {}

  static read(body: Json, tokens: Asset | null, now: Environment): Swap {
    const offer = tokens ? tokens : readPositiveAsset(body, "offer_asset");
    const minReceive = new Asset(
      AssetInfo.read(body.field("ask_asset_info")),
      body.field("min_receive").amount(),
    );
    const message = new Swap(offer, minReceive, readRecipient(body, now), readMaxFills(body));
    body.refuseUnread();
    requireDifferent(offer.info, minReceive.info);
    return message;
  }
}

/** One operation of a batch: a submit, an update, or else a cancel. */
export class Operation {
  submit: SubmitOrder | null = null;
  update: UpdateOrder | null = null;
  cancelId: u64 = 0;

  private constructor(readonly name: string) {}

  static readAll(body: Json): Operation[] {
    const items = readList(body, "operations");
    const operations: Operation[] = [];
    for (let i = 0; i < items.length; i++) {
      const json = items[i].variant();
      const operation = new Operation(json.key.toText());
      if (json.isNamed("submit_order")) operation.submit = SubmitOrder.read(json, null);
      else if (json.isNamed("update_order")) operation.update = UpdateOrder.read(json);
      else if (json.isNamed("cancel_order")) operation.cancelId = readOrderId(json);
      else json.rejectVariant("submit_order, update_order or cancel_order");
      operations.push(operation);
    }
    body.refuseUnread();
    return operations;
  }
}

export class CancelAll {
  private constructor(
    readonly limit: i32,
    readonly startAfter: u64,
    /** Null stands for every asset. */
    readonly offer: AssetInfo | null,
    /** The way out of an order whose token makes the chain panic, which no guard can catch. */
    readonly holdsRefunds: bool,
  ) {}

  static read(body: Json): CancelAll {
    const limit = body.optional("limit");
    const startAfter = body.optional("start_after");
    const count = limit ? i32(limit.integer(1, MAX_LIST_ITEMS)) : DEFAULT_CANCEL_ALL;
    const offer = body.optional("offer_asset_info");
    const hold = body.optional("hold_refunds");
    const message = new CancelAll(
      count,
      startAfter ? startAfter.integer() : 0,
      offer ? AssetInfo.read(offer) : null,
      hold ? hold.boolean() : false,
    );
    body.refuseUnread();
    return message;
  }
}

/** Also the body of the query `simulate_match`. */
export class MatchOrders {
  private constructor(
    readonly first: AssetInfo,
    readonly second: AssetInfo,
    readonly maxFills: i32,
  ) {}

  static read(body: Json): MatchOrders {
    const list = body.field("asset_infos");
    const assets = list.items(2);
    while (assets.length < 2) {
      list.reject("must list two assets");
      assets.push(new Json(list));
    }
    const message = new MatchOrders(AssetInfo.read(assets[0]), AssetInfo.read(assets[1]), readMaxFills(body));
    body.refuseUnread();
    requireDifferent(message.first, message.second);
    return message;
  }
}

export class Claim {
  private constructor(
    readonly asset: AssetInfo,
    readonly recipient: Address | null,
  ) {}

  static read(body: Json, now: Environment): Claim {
    const message = new Claim(AssetInfo.read(body.field("asset_info")), readRecipient(body, now));
    body.refuseUnread();
    return message;
  }
}
