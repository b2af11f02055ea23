// Does what its message says, step by step, and reports what it saw. tests/host/probe.ts writes the messages.
import { encodeBase64 } from "../../assembly/cosmwasm/base64";
import { ByteWriter } from "../../assembly/cosmwasm/byte-writer";
import * as env from "../../assembly/cosmwasm/env";
import { Region } from "../../assembly/cosmwasm/region";
import * as more from "./probe/env";

export { allocate, deallocate, interface_version_8 } from "../../assembly/cosmwasm/exports";

const seen = new ByteWriter();
let responseFields: Region | null = null;
let wholeResult: Region | null = null;
let count: u32 = 0;

const text = (ascii: string): Region => new ByteWriter().ascii(ascii).finish();
const number = (bytes: Region): u32 => load<u32>(bytes.offset);
/** An empty argument is the null pointer. */
const bound = (bytes: Region): Region => (bytes.length ? bytes : changetype<Region>(0));

function see(bytes: Region | null): void {
  if (bytes) seen.bytes(encodeBase64(bytes));
  else seen.ascii("-");
  seen.ascii(";");
}

function seeNumber(value: u32): void {
  see(text(value.toString()));
}

function seeKey(result: u64): void {
  if (result >> 32) seeNumber(u32(result >> 32));
  else see(changetype<Region>(usize(result)));
}

function seeConverted(refusal: Region | null, out: Region): void {
  see(refusal ? refusal : out);
}

function recurse(depth: u32): u32 {
  count += depth;
  return count == u32.MAX_VALUE && depth == 0 ? 0 : recurse(depth + 1) ^ count;
}

function step(name: Region, a: Region, b: Region, c: Region): void {
  if (name.spells("read")) see(more.db_read(a));
  else if (name.spells("write")) env.db_write(a, b);
  else if (name.spells("remove")) env.db_remove(a);
  else if (name.spells("scan")) seeNumber(env.db_scan(bound(a), bound(b), number(c)));
  else if (name.spells("next")) see(env.db_next(number(a)));
  else if (name.spells("nextKey")) see(more.db_next_key(number(a)));
  else if (name.spells("nextValue")) see(more.db_next_value(number(a)));
  else if (name.spells("validate")) see(env.addr_validate(a));
  else if (name.spells("canonicalize")) seeConverted(env.addr_canonicalize(a, b), b);
  else if (name.spells("humanize")) seeConverted(env.addr_humanize(a, b), b);
  else if (name.spells("query")) see(more.query_chain(a));
  else if (name.spells("debug")) more.debug(a);
  else if (name.spells("abort")) env.abort(a);
  else if (name.spells("k1Verify")) seeNumber(more.secp256k1_verify(a, b, c));
  else if (name.spells("r1Verify")) seeNumber(more.secp256r1_verify(a, b, c));
  else if (name.spells("k1Recover")) seeKey(more.secp256k1_recover_pubkey(a, b, number(c)));
  else if (name.spells("r1Recover")) seeKey(more.secp256r1_recover_pubkey(a, b, number(c)));
  else if (name.spells("edVerify")) seeNumber(more.ed25519_verify(a, b, c));
  else if (name.spells("edBatch")) seeNumber(more.ed25519_batch_verify(a, b, c));
  else if (name.spells("bls")) seeNumber(more.bls12_381_aggregate_g1(a, b));
  else if (name.spells("respond")) responseFields = a;
  else if (name.spells("return")) wholeResult = a;
  else if (name.spells("count")) seeNumber(++count);
  else if (name.spells("pages")) seeNumber(memory.size());
  else if (name.spells("grow")) seeNumber(memory.grow(number(a)));
  else if (name.spells("peek")) seeNumber(load<u32>(number(a)));
  else if (name.spells("poke")) store<u32>(number(a), number(b));
  else if (name.spells("readAt")) see(more.db_read(changetype<Region>(number(a))));
  else if (name.spells("readRegion")) see(more.db_read(changetype<Region>(a.offset)));
  else if (name.spells("humanizeInto")) see(env.addr_humanize(a, changetype<Region>(b.offset)));
  else if (name.spells("recurse")) seeNumber(recurse(0));
  else if (name.spells("loop")) while (true) count++;
  else if (name.spells("growForever")) while (true) store<u8>(heap.alloc(65_536), 1);
  else if (name.spells("writeForever")) while (true) env.db_write(text((count++).toString()), a);
  else unreachable();
}

/**
 * A script is a JSON string of hexadecimal digits: for each step four items, each behind its length. Any other
 * message is accepted and does nothing, so that the probe can stand in for a token.
 */
function run(script: Region, context: Region[]): void {
  if (script.at(0) != 0x22) return;
  const bytes = Region.reserve(script.length / 2);
  const digit = (code: u32): u32 => (code & 15) + 9 * (code >> 6);
  for (let i = 1; i + 2 < script.length; i += 2) {
    store<u8>(bytes.offset + bytes.length++, (digit(script.at(i)) << 4) | digit(script.at(i + 1)));
  }
  for (let position = 0; position < bytes.length;) {
    const items: Region[] = [];
    while (items.length < 4) {
      const start = position + 4;
      position = start + load<u32>(bytes.offset + position);
      items.push(bytes.slice(start, position));
    }
    if (items[0].spells("context")) see(context[number(items[1])]);
    else if (items[0].spells("run")) run(more.db_read(items[1])!, context);
    else step(items[0], items[1], items[2], items[3]);
  }
}

function respond(script: Region, context: Region[]): Region {
  run(script, context);
  if (wholeResult) return wholeResult!;
  const result = new ByteWriter().ascii('{"ok":{"attributes":[{"key":"seen","value":"');
  result.bytes(seen.finish()).ascii('"}]');
  if (responseFields) result.ascii(",").bytes(responseFields!);
  return result.ascii("}}").finish();
}

export function instantiate(environment: Region, info: Region, script: Region): Region {
  return respond(script, [environment, info]);
}

export function execute(environment: Region, info: Region, script: Region): Region {
  return respond(script, [environment, info]);
}

export function migrate(environment: Region, script: Region, info: Region): Region {
  return respond(script, [environment, info]);
}

export function sudo(environment: Region, script: Region): Region {
  return respond(script, [environment]);
}

/** Reports the reply, then runs the script stored under "reply", once. */
export function reply(environment: Region, message: Region): Region {
  see(message);
  const script = more.db_read(text("reply"));
  if (script) env.db_remove(text("reply"));
  return respond(script ? script : text('""'), [environment]);
}

export function query(environment: Region, script: Region): Region {
  run(script, [environment]);
  if (wholeResult) return wholeResult!;
  const answer = new ByteWriter().ascii('"').bytes(seen.finish()).ascii('"').finish();
  return new ByteWriter().ascii('{"ok":"').bytes(encodeBase64(answer)).ascii('"}').finish();
}
