// The REST routes that change the chain.
import { hash } from "node:crypto";
import { isRecord } from "../../chain/rules";
import { upperHex } from "../comet";
import { NotTaken, type Verdict } from "../producer";
import { decode, type Fields, Malformed } from "../proto/decode";
import { encode } from "../proto/encode";
import { parse } from "../proto/json";
import { status } from "../queries";
import type { Services } from "../services";
import type { Call, Routes } from "./rest";

function readJson(body: string): Fields {
  try {
    const json = parse(body);
    if (isRecord(json)) return json;
  } catch (error) {
    throw new Malformed(
      error instanceof RangeError ? "the body is nested too deeply" : (error as Error).message,
    );
  }
  throw new Malformed("the body must be a JSON object");
}

export const readBody = (type: string, body: string): Fields => decode(type, encode(type, readJson(body)));

async function broadcast({ producer }: Services, { body }: Call): Promise<Fields> {
  const { tx_bytes: bytes, mode } = readBody("BroadcastTxRequest", body);
  if (bytes.length === 0) throw status("InvalidArgument", "invalid empty tx");
  if (mode !== "BROADCAST_MODE_SYNC" && mode !== "BROADCAST_MODE_ASYNC") {
    throw status("Unknown", `unsupported return type ${mode}; supported types: sync, async`);
  }
  let failure: Pick<NonNullable<Verdict["failure"]>, "code" | "codespace" | "message"> | undefined;
  try {
    const verdict = await producer.broadcast(bytes);
    if (mode === "BROADCAST_MODE_SYNC") failure = verdict.failure;
  } catch (error) {
    if (!(error instanceof NotTaken)) throw error;
    failure = { code: error.code, codespace: "sdk", message: error.message };
  }
  const { codespace = "", code = 0, message: raw_log = "" } = failure ?? {};
  const txhash = upperHex(hash("sha256", bytes, "buffer"));
  const unknownYet = {
    logs: [],
    info: "",
    gas_wanted: "0",
    gas_used: "0",
    tx: null,
    timestamp: "",
    events: [],
  };
  return { tx_response: { height: "0", txhash, codespace, code, data: "", raw_log, ...unknownYet } };
}

function grant({ faucet }: Services, { body }: Call): Fields {
  const { address, denom, ...others } = readJson(body);
  if (
    typeof address !== "string" ||
    !["string", "undefined"].includes(typeof denom) ||
    Object.keys(others).length > 0
  ) {
    throw new Malformed('the faucet takes {"address": "…"}, and with it at most a "denom"');
  }
  return { address, coins: faucet.grant(address, denom) };
}

export const NODE_ROUTES: Routes = {
  "POST /faucet": grant,
  // Where CosmJS's FaucetClient asks.
  "POST /faucet/credit": grant,
  "POST /cosmos/tx/v1beta1/txs": broadcast,
};
