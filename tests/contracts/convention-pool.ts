// A pair with Terraswap's messages that can check `belief_price` and `max_spread` in each way that real pools do.
// It believes the reserves that it is given, so a test must send it as much.
import {
  Amount,
  amountText,
  mulDivCeil,
  mulDivFloor,
  ONE,
  parseAmount,
  shiftedByDigits,
  smaller,
} from "../../assembly/cosmwasm/amount";
import { encodeBase64 } from "../../assembly/cosmwasm/base64";
import { utf8Bytes } from "../../assembly/cosmwasm/byte-writer";
import { parseJson } from "../../assembly/cosmwasm/json-parser";
import { Json } from "../../assembly/cosmwasm/json-value";
import { refuse, refused } from "../../assembly/cosmwasm/refusal";
import { Region } from "../../assembly/cosmwasm/region";
import { refusalResult } from "../../assembly/cosmwasm/response";
import { readEntry, writeEntry } from "../../assembly/cosmwasm/storage";

export { allocate, deallocate, interface_version_8 } from "../../assembly/cosmwasm/exports";

const whole = (value: u64): Amount => new Amount(value, 0);
const base64 = (text: string): string => encodeBase64(utf8Bytes(text)).toText();
const stored = (key: string): Region => readEntry(utf8Bytes(key))!;
const E18 = whole(1_000_000_000_000_000_000);
const MILLION = whole(1_000_000);

/** Lists of two: `names`, `is_token`, `reserves` and `decimals`. */
const pairField = (name: string, side: i32): Json => parseJson(stored("pair")).field(name).items(2)[side];
const rule = (name: string): bool => parseJson(stored("rules")).optional(name) !== null;
const reserve = (side: i32): Amount => parseAmount(stored("reserve " + side.toString()))!;
const sideOf = (name: string): i32 => (pairField("names", 0).text() == name ? 0 : 1);

function setReserve(side: i32, amount: Amount): void {
  writeEntry(utf8Bytes("reserve " + side.toString()), utf8Bytes(amountText(amount)));
}

function infoJson(side: i32): string {
  const name = pairField("names", side).text();
  return pairField("is_token", side).boolean()
    ? `{"token":{"contract_addr":"${name}"}}`
    : `{"native_token":{"denom":"${name}"}}`;
}

/** Twenty times as deep as its reserves for the first twentieth of them, and no deeper than they are beyond. */
function concentratedReturn(reserveIn: Amount, reserveOut: Amount, offer: Amount): Amount {
  const near = smaller(offer, mulDivFloor(reserveIn, ONE, whole(20)));
  const deepIn = reserveIn * whole(20) + near;
  const nearReturn = mulDivFloor(reserveOut * whole(20), near, deepIn);
  const farOut = mulDivFloor(reserveOut * whole(20) - nearReturn, reserveIn, deepIn);
  return nearReturn + mulDivFloor(farOut, offer - near, reserveIn + offer - near);
}

/** The return after commission, and the commission. */
function quote(side: i32, offer: Amount): Amount[] {
  const reserveIn = reserve(side);
  let gross = mulDivFloor(reserve(1 - side), offer, reserveIn + offer);
  let perMillion = whole(3_000);
  if (rule("concentrated")) {
    gross = concentratedReturn(reserveIn, reserve(1 - side), offer);
    perMillion = whole(2_600) + mulDivFloor(whole(1_900), offer, reserveIn + offer);
  }
  const commission = rule("rounds_commission_up")
    ? mulDivCeil(gross, perMillion, MILLION)
    : mulDivFloor(gross, perMillion, MILLION);
  return [gross - commission, commission];
}

/** In 10^18ths. */
function decimal(json: Json): Amount {
  const parts = json.text().split(".");
  return parseAmount(utf8Bytes(parts[0] + (parts.length > 1 ? parts[1] : "").padEnd(18, "0")))!;
}

function checkSpread(guard: Json, side: i32, offer: Amount, returned: Amount, commission: Amount): void {
  if (rule("ignores_guard")) return;
  const belief = decimal(guard.field("belief_price"));
  const maxSpread = decimal(guard.field("max_spread"));
  if (rule("caps_spread") && maxSpread + maxSpread > E18) refuse("max_spread is above one half");
  let counted = rule("after_commission") ? returned : returned + commission;
  if (rule("takes_commission_twice")) counted = returned - commission;
  if (rule("scales")) {
    const shift = i32(pairField("decimals", side).integer()) - i32(pairField("decimals", 1 - side).integer());
    counted = shiftedByDigits(counted, shift);
    offer = shiftedByDigits(offer, -shift);
  }
  const expected = rule("divides")
    ? mulDivFloor(offer, E18, belief)
    : mulDivFloor(offer, mulDivFloor(E18, E18, belief), E18);
  if (counted < expected && mulDivFloor(expected - counted, E18, expected) > maxSpread)
    refuse("Max spread assertion");
}

function payment(side: i32, recipient: string, amount: string): string {
  const name = pairField("names", side).text();
  if (!pairField("is_token", side).boolean())
    return `{"bank":{"send":{"to_address":"${recipient}","amount":[{"denom":"${name}","amount":"${amount}"}]}}}`;
  const transfer = base64(`{"transfer":{"recipient":"${recipient}","amount":"${amount}"}}`);
  return `{"wasm":{"execute":{"contract_addr":"${name}","msg":"${transfer}","funds":[]}}}`;
}

function swap(guard: Json, trader: string, side: i32, offer: Amount): Region {
  const amounts = quote(side, offer);
  checkSpread(guard, side, offer, amounts[0], amounts[1]);
  if (refused()) return refusalResult();
  setReserve(side, reserve(side) + offer);
  setReserve(1 - side, reserve(1 - side) - amounts[0]);
  const returned = amountText(amounts[0]);
  const message = `{"id":0,"reply_on":"never","msg":${payment(1 - side, trader, returned)}}`;
  return utf8Bytes(
    `{"ok":{"messages":[${message}],"attributes":[{"key":"return_amount","value":"${returned}"}]}}`,
  );
}

export function instantiate(_env: Region, _info: Region, msg: Region): Region {
  writeEntry(utf8Bytes("pair"), msg);
  for (let side = 0; side < 2; side++) setReserve(side, pairField("reserves", side).amount());
  return utf8Bytes('{"ok":{"messages":[]}}');
}

export function execute(_env: Region, info: Region, msg: Region): Region {
  const caller = parseJson(info);
  const sender = caller.field("sender").text();
  const body = parseJson(msg).variant();
  if (body.isNamed("set_rules")) {
    writeEntry(utf8Bytes("rules"), body.binary());
    return utf8Bytes('{"ok":{"messages":[]}}');
  }
  if (body.isNamed("receive")) {
    const guard = parseJson(body.field("msg").binary()).variant();
    return swap(guard, body.field("sender").text(), sideOf(sender), body.field("amount").amount());
  }
  const coin = caller.field("funds").items(1)[0];
  return swap(body, sender, sideOf(coin.field("denom").text()), coin.field("amount").amount());
}

function answer(body: Json): string {
  if (body.isNamed("pair")) {
    const decimals = `${pairField("decimals", 0).integer()},${pairField("decimals", 1).integer()}`;
    const listed = rule("lists_decimals") ? `,"asset_decimals":[${decimals}]` : "";
    return `{"asset_infos":[${infoJson(0)},${infoJson(1)}]${listed}}`;
  }
  if (body.isNamed("pool")) {
    const first = `{"info":${infoJson(0)},"amount":"${amountText(reserve(0))}"}`;
    return `{"assets":[${first},{"info":${infoJson(1)},"amount":"${amountText(reserve(1))}"}]}`;
  }
  const offer = body.field("offer_asset");
  const info = offer.field("info").variant();
  const name = info.field(info.isNamed("token") ? "contract_addr" : "denom").text();
  const amounts = quote(sideOf(name), offer.field("amount").amount());
  return `{"return_amount":"${amountText(amounts[0])}","commission_amount":"${amountText(amounts[1])}","spread_amount":"0"}`;
}

export function query(_env: Region, msg: Region): Region {
  const text = answer(parseJson(msg).variant());
  return refused() ? refusalResult() : utf8Bytes(`{"ok":"${base64(text)}"}`);
}
