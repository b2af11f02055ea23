// Strict readers of the fields that several messages share. They look at no state.
import { Address } from "../cosmwasm/address";
import { Amount, ONE, parseAmount, shiftedByDigits } from "../cosmwasm/amount";
import { Asset, AssetInfo, isName } from "../cosmwasm/asset";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Environment } from "../cosmwasm/environment";
import { Expiry, NEVER } from "../cosmwasm/expiry";
import { Json } from "../cosmwasm/json-value";
import { Region } from "../cosmwasm/region";
import * as errors from "./errors";
import { DEFAULT_FILLS, MAX_CLIENT_ID_BYTES, MAX_FILLS, MAX_LIST_ITEMS, MAX_PRICE_DIGITS } from "./limits";
import { Price } from "./price";
import { SelfTrade } from "./taker";

export enum Execution {
  Rest,
  PostOnly,
  Match,
  ImmediateOrCancel,
  FillOrKill,
}

/** How an order or a swap meets the book. */
export class Conditions {
  readonly maxFills: i32;
  readonly selfTrade: SelfTrade;

  constructor(
    body: Json,
    readonly execution: Execution,
  ) {
    this.maxFills = readMaxFills(body);
    this.selfTrade = readSelfTrade(body);
  }
}

export function readExecution(body: Json, usual: Execution): Execution {
  const json = body.optional("execution");
  if (!json) return usual;
  const word = json.bytes();
  if (word.spells("post_only")) return Execution.PostOnly;
  if (word.spells("match")) return Execution.Match;
  if (word.spells("immediate_or_cancel")) return Execution.ImmediateOrCancel;
  if (word.spells("fill_or_kill")) return Execution.FillOrKill;
  if (!word.spells("rest")) json.rejectValue("rest, match, post_only, immediate_or_cancel or fill_or_kill");
  return Execution.Rest;
}

function readSelfTrade(body: Json): SelfTrade {
  const json = body.optional("self_trade");
  if (!json || json.bytes().spells("trade")) return SelfTrade.Trade;
  if (json.bytes().spells("cancel_resting")) return SelfTrade.CancelResting;
  if (!json.bytes().spells("refuse")) json.rejectValue("trade, cancel_resting or refuse");
  return SelfTrade.Refuse;
}

export function readMaxFills(body: Json): i32 {
  const json = body.optional("max_fills");
  return json ? i32(json.integer(1, MAX_FILLS)) : DEFAULT_FILLS;
}

export function readFlag(body: Json, field: string): bool {
  const json = body.optional(field);
  return json ? json.boolean() : false;
}

export function readUsesBalance(body: Json, batchUsesBalance: bool = false): bool {
  const json = body.optional("use_balance");
  if (!json) return batchUsesBalance;
  if (batchUsesBalance && !json.boolean()) json.reject("contradicts the batch's");
  return json.boolean();
}

export function readExpiry(body: Json): Expiry {
  const json = body.optional("expires");
  return json ? Expiry.read(json) : NEVER;
}

export function readRecipient(body: Json, now: Environment): Address | null {
  const json = body.optional("to");
  return json ? now.readRecipient(json) : null;
}

export function readClientId(body: Json): Region | null {
  const json = body.optional("client_id");
  if (!json) return null;
  const name = json.bytes();
  if (name.length == 0 || name.length > MAX_CLIENT_ID_BYTES || !isName(name))
    json.rejectValue("1 to 64 letters, digits or -./:_");
  return name;
}

export function readPositiveAmount(body: Json, field: string): Amount {
  const amount = body.field(field).amount();
  if (amount.isZero()) errors.zeroAmount(field);
  return amount;
}

export function readPositiveAsset(body: Json, field: string): Asset {
  const asset = Asset.read(body.field(field));
  if (asset.amount.isZero()) errors.zeroAmount(field);
  return asset;
}

/** A decimal, as the price of one who offers a power of ten and asks the digits. */
export function readPrice(json: Json): Price {
  const text = json.bytes();
  let point = 0;
  while (point < text.length && text.at(point) != 0x2e) point++;
  let end = text.length;
  while (end > point + 1 && text.at(end - 1) == 0x30) end--;
  const fraction = text.slice(min(point + 1, end), end);
  const digits = parseAmount(new ByteWriter().bytes(text.slice(0, point)).bytes(fraction).finish());
  const hasBothParts = point > 0 && point != text.length - 1;
  if (digits && hasBothParts && fraction.length <= MAX_PRICE_DIGITS) {
    if (!digits.isZero() && digits < shiftedByDigits(ONE, MAX_PRICE_DIGITS))
      return new Price(shiftedByDigits(ONE, fraction.length), digits);
  }
  json.rejectValue('a decimal above 0 such as "10.25", of at most 38 digits and 38 decimals');
  return new Price(ONE, ONE);
}

export function readList(json: Json): Json[] {
  const items = json.items(MAX_LIST_ITEMS);
  if (items.length == 0) json.reject("must not be empty");
  return items;
}

export function readAssets(json: Json | null, maxCount: i32): Asset[] {
  const assets: Asset[] = [];
  const items = json ? json.items(maxCount) : new Array<Json>();
  for (let i = 0; i < items.length; i++) assets.push(Asset.read(items[i]));
  return assets;
}

export function readPair(json: Json): AssetInfo[] {
  const items = json.items(2);
  while (items.length < 2) {
    json.reject("must list two assets");
    items.push(new Json(json));
  }
  return [AssetInfo.read(items[0]), AssetInfo.read(items[1])];
}

export function requireDifferent(one: AssetInfo, other: AssetInfo): void {
  if (one.equals(other)) errors.sameAsset(one);
}
