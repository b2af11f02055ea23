// The messages, read strictly. Checks that need no state are made here.
import { Amount, ZERO } from "../cosmwasm/amount";
import { Asset } from "../cosmwasm/asset";
import { Environment } from "../cosmwasm/environment";
import { Json } from "../cosmwasm/json-value";
import { Region } from "../cosmwasm/region";
import { parseDecimal } from "./decimal";
import * as errors from "./errors";
import { Market } from "./market";
import { Order } from "./order";

const MAX_SYMBOL_BYTES = 32;
const MAX_CONTACT_BYTES = 128;

const SLASH: u32 = 0x2f;
const SPACE: u32 = 0x20;

function isSymbol(text: Region): bool {
  for (let i = 0; i < text.length; i++) {
    const byte = text.at(i);
    const isAlphanumeric = (byte | 0x20) - 0x61 < 26 || byte - 0x30 < 10;
    if (!isAlphanumeric && byte != 0x2d && byte != 0x2e && byte != 0x5f) return false;
  }
  return text.length > 0 && text.length <= MAX_SYMBOL_BYTES;
}

function isTradePair(text: Region): bool {
  let slash = 0;
  while (slash < text.length && text.at(slash) != SLASH) slash++;
  if (slash == text.length) return false;
  const base = text.slice(0, slash);
  const quote = text.slice(slash + 1, text.length);
  return isSymbol(base) && isSymbol(quote) && !base.equals(quote);
}

/** The chain trims an event's values, so white space at either end would make the logs differ from the state. */
function isContact(text: Region): bool {
  if (text.length == 0 || text.length > MAX_CONTACT_BYTES) return false;
  for (let i = 0; i < text.length; i++) {
    if (text.at(i) - SPACE > 0x5e) return false;
  }
  return text.at(0) != SPACE && text.at(text.length - 1) != SPACE;
}

export function readMarket(body: Json, now: Environment): Market {
  const pair = body.field("trade_pair");
  if (!isTradePair(pair.bytes())) {
    pair.rejectValue("two different symbols such as LUX/BTC, each 1 to 32 letters, digits or . _ -");
  }
  const deposit = Asset.readCoin(body.field("deposit"));
  if (deposit.amount.isZero()) errors.zeroDeposit();
  body.refuseUnread();
  return new Market(pair.bytes(), deposit, now.height, now.timeNanos);
}

export function readIsBuy(body: Json): bool {
  const json = body.field("order_type");
  const isBuy = json.bytes().spells("buy");
  if (!isBuy && !json.bytes().spells("sell")) json.rejectValue("sell or buy");
  return isBuy;
}

function readPositiveDecimal(json: Json): Amount {
  const value = parseDecimal(json.bytes());
  if (value && !value.isZero()) return value;
  json.rejectValue("a decimal above 0 with at most 20 digits before the point and 18 after it");
  return ZERO;
}

export function readOrder(body: Json, now: Environment): Order {
  const isBuy = readIsBuy(body);
  const quantity = readPositiveDecimal(body.field("quantity"));
  const price = readPositiveDecimal(body.field("price"));
  const owner = now.readRecipient(body.field("refund_address"));
  const contact = body.optional("contact");
  if (contact && !isContact(contact.bytes())) {
    contact.rejectValue("1 to 128 printable ASCII characters with no space at either end");
  }
  body.refuseUnread();
  return new Order(owner, isBuy, quantity, price, contact ? contact.bytes() : Region.reserve(0));
}
