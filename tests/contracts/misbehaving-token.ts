// A CW20 that can be told how to treat transfers to an address: refuse, burn gas, panic, or call back.
import { Amount, amountText, parseAmount, ZERO } from "../../assembly/cosmwasm/amount";
import { encodeBase64 } from "../../assembly/cosmwasm/base64";
import { utf8Bytes } from "../../assembly/cosmwasm/byte-writer";
import { parseJson } from "../../assembly/cosmwasm/json-parser";
import { Json } from "../../assembly/cosmwasm/json-value";
import { refuse, refused } from "../../assembly/cosmwasm/refusal";
import { Region } from "../../assembly/cosmwasm/region";
import { refusalResult } from "../../assembly/cosmwasm/response";
import { readEntry, removeEntry, writeEntry } from "../../assembly/cosmwasm/storage";

export { allocate, deallocate, interface_version_8 } from "../../assembly/cosmwasm/exports";

const base64 = (text: string): string => encodeBase64(utf8Bytes(text)).toText();

function result(messages: string = ""): Region {
  return refused() ? refusalResult() : utf8Bytes(`{"ok":{"messages":[${messages}]}}`);
}

function callTo(contract: string, encodedMessage: string): string {
  const execute = `{"contract_addr":"${contract}","msg":"${encodedMessage}","funds":[]}`;
  return `{"id":0,"reply_on":"never","msg":{"wasm":{"execute":${execute}}}}`;
}

function balanceOf(address: string): Amount {
  const stored = readEntry(utf8Bytes("balance " + address));
  return stored ? parseAmount(stored)! : ZERO;
}

function setBalance(address: string, amount: Amount): void {
  writeEntry(utf8Bytes("balance " + address), utf8Bytes(amountText(amount)));
}

function move(from: string, to: string, amount: Amount): void {
  if (amount.isZero()) refuse("Invalid zero amount");
  if (balanceOf(from) < amount) refuse("Cannot Sub");
  setBalance(from, balanceOf(from) - amount);
  setBalance(to, balanceOf(to) + amount);
}

function transfer(sender: string, body: Json): Region {
  const recipient = body.field("recipient").text();
  move(sender, recipient, body.field("amount").amount());
  const key = utf8Bytes("treatment " + recipient);
  const treatment = readEntry(key);
  if (!treatment || treatment.spells("pay")) return result();
  if (treatment.spells("panic")) return utf8Bytes('{"error":""}');
  if (treatment.spells("refuse")) refuse('refused: "payload":"AAAA" "\\\u0000é😀' + "x".repeat(2000));
  else if (treatment.spells("refuse_at_length")) refuse("<".repeat(100_000));
  else if (treatment.spells("burn_gas"))
    while (true) writeEntry(key, Region.reserve(20_000).slice(0, 20_000));
  // Any other treatment is a message for the payer, sent once.
  removeEntry(key);
  return result(callTo(sender, encodeBase64(treatment).toText()));
}

export function instantiate(_env: Region, _info: Region, msg: Region): Region {
  const balances = parseJson(msg).field("initial_balances").items(100);
  for (let i = 0; i < balances.length; i++) {
    setBalance(balances[i].field("address").text(), balances[i].field("amount").amount());
  }
  return result();
}

export function execute(_env: Region, info: Region, msg: Region): Region {
  const sender = parseJson(info).field("sender").text();
  const body = parseJson(msg).variant();
  if (body.isNamed("transfer")) return transfer(sender, body);
  if (body.isNamed("treat")) {
    writeEntry(utf8Bytes("treatment " + body.field("recipient").text()), body.field("treatment").bytes());
    return result();
  }
  const contract = body.field("contract").text();
  const amount = body.field("amount");
  move(sender, contract, amount.amount());
  const hook = `{"receive":{"sender":"${sender}","amount":"${amount.text()}","msg":"${body.field("msg").text()}"}}`;
  return result(callTo(contract, base64(hook)));
}

export function query(_env: Region, msg: Region): Region {
  const balance = balanceOf(parseJson(msg).variant().field("address").text());
  return utf8Bytes(`{"ok":"${base64(`{"balance":"${amountText(balance)}"}`)}"}`);
}
