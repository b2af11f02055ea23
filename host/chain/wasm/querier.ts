import { type Bytes, fromText, toBase64, toText } from "../../vm/bytes";
import { backendError } from "../../vm/errors";
import { getAllBalances, getBalance, getSupply } from "../bank/bank";
import { checkDenom } from "../bank/coins";
import type { Context } from "../tx/context";
import { callContract, chargeSetup, findCallee } from "./contract-call";
import { ContractStorage } from "./contract-storage";
import { fail, Failure } from "../errors";
import { GasMeter } from "../tx/gas-meter";
import { findContract, ibc2Port, readCode, readContract } from "./registry";
import { allDenomMetadata, answerOtherQuery, denomMetadata } from "./other-queries";
import { newFrame, traced } from "../trace";
import * as wire from "./wire";

const MAX_QUERY_DEPTH = 10;

export function querySmart(outer: Context, sender: string, address: string, msg: Bytes): Bytes {
  const frame = newFrame("query", sender, address, toText(msg));
  return traced({ ...outer, queryDepth: outer.queryDepth + 1 }, frame, (context) => {
    if (!wire.isJson(msg)) throw fail.invalid("json msg");
    if (context.queryDepth > MAX_QUERY_DEPTH) throw fail.queryDepth();
    const callee = findCallee(context, address);
    chargeSetup(context, callee.code, "query");
    return callContract(context, frame, callee, "query", [msg], (ok) => wire.base64(ok, "ok") ?? "");
  });
}

/** wasmd finds a contract's keys by its address alone, so finding its storage is free. */
const storageAt = (context: Context, address: string): ContractStorage =>
  new ContractStorage(context, findContract(context, address)?.storageId ?? 0);

function addressIn({ addresses }: Context, fields: wire.Fields, name: string): string {
  const text = wire.string(fields[name], name);
  if ("refusal" in addresses.decode(text)) throw fail.invalidAddress(text);
  return text.toLowerCase();
}

function coinAnswer(fields: wire.Fields, amountOf: (denom: string) => bigint): Bytes {
  const denom = wire.string(fields.denom, "denom");
  const amount = String(amountOf(denom));
  try {
    checkDenom(denom);
  } catch (error) {
    throw backendError(`Panic in FFI call (${(error as Error).message})`);
  }
  return wire.stringify({ amount: { denom, amount } });
}

function rawRange(context: Context, fields: wire.Fields): Bytes {
  const storage = storageAt(context, addressIn(context, fields, "contract_addr"));
  const order = wire.string(fields.order, "order");
  if (order !== "ascending" && order !== "descending") throw fail.invalidRequest(`unknown order ${order}`);
  const limit = Number(wire.uint64(fields.limit, "limit") ?? 0);
  if (limit > 65_535) throw new wire.MalformedJson(`json: limit must be a 16-bit number, not ${limit}`);
  const next = storage.scan(
    wire.base64(fields.start, "start"),
    wire.base64(fields.end, "end"),
    order === "descending",
  );
  const data: string[][] = [];
  for (let entry; data.length < limit && (entry = next());)
    data.push([toBase64(entry.key), toBase64(entry.value)]);
  const following = next(true);
  return wire.stringify({ data, next_key: following ? toBase64(following.key) : null });
}

type Handler = (context: Context, fields: wire.Fields, caller: string) => Bytes;

const HANDLERS: Record<string, Record<string, Handler>> = {
  bank: {
    balance: (context, fields) =>
      coinAnswer(fields, (denom) => getBalance(context, addressIn(context, fields, "address"), denom)),
    supply: (context, fields) => coinAnswer(fields, (denom) => getSupply(context, denom)),
    all_balances: (context, fields) =>
      wire.stringify({ amount: getAllBalances(context, addressIn(context, fields, "address")) }),
    denom_metadata: denomMetadata,
    all_denom_metadata: allDenomMetadata,
  },
  wasm: {
    smart: (context, fields, caller) =>
      querySmart(
        context,
        caller,
        addressIn(context, fields, "contract_addr"),
        wire.base64(fields.msg, "msg") ?? "",
      ),
    raw(context, fields) {
      const storage = storageAt(context, addressIn(context, fields, "contract_addr"));
      const key = wire.base64(fields.key, "key");
      return key === undefined ? "" : (storage.get(key) ?? "");
    },
    raw_range: rawRange,
    contract_info(context, fields) {
      const address = addressIn(context, fields, "contract_addr");
      const contract = readContract(context, address);
      if (!contract) throw fail.noContract(fields.contract_addr as string);
      context.gas.has();
      const { codeId, creator, admin, ibcPortId } = contract;
      return wire.stringify({
        code_id: codeId,
        creator,
        admin: admin || undefined,
        pinned: false,
        ibc_port: ibcPortId,
        ibc2_port: ibc2Port(address),
      });
    },
    code_info(context, fields) {
      const codeId = Number(wire.uint64(fields.code_id, "code_id") ?? 0);
      if (codeId === 0) throw fail.empty("code id");
      const code = readCode(context, codeId);
      if (!code) throw fail.noCode(codeId);
      return wire.stringify({ code_id: codeId, creator: code.creator, checksum: code.checksum });
    },
  },
};

function systemResult(context: Context, caller: string, request: Bytes): object {
  try {
    const query = wire.parse(request);
    for (const [module, handlers] of Object.entries(HANDLERS)) {
      for (const [variant, handler] of Object.entries(handlers)) {
        const fields = wire.object(wire.object(query[module], module)?.[variant], variant);
        if (fields) return { ok: { ok: toBase64(handler(context, fields, caller)) } };
      }
    }
    return { ok: { ok: toBase64(answerOtherQuery(context, caller, query)) } };
  } catch (error) {
    if (error instanceof wire.MalformedJson) {
      return { error: { invalid_request: { error: error.message, request: toBase64(request) } } };
    }
    if (!(error instanceof Failure)) throw error;
    return error.systemError ? { error: error.systemError } : { ok: { error: error.redacted } };
  }
}

/** Answers a contract's `query_chain` within `gasLimit`. */
export function answerQuery(context: Context, caller: string, request: Bytes, gasLimit: number): Bytes {
  const gas = new GasMeter(gasLimit);
  try {
    return fromText(JSON.stringify(systemResult({ ...context, gas }, caller, request)));
  } finally {
    context.gas.consume(gas.used, "contract sub-query");
  }
}
