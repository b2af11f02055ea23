// Answers to the gRPC queries about accounts and transactions, and what all answers share.
import { findAccount, KEY_TYPE_URL, moduleAt, moduleRecord } from "../chain/bank/accounts";
import { ChainError, Failure } from "../chain/errors";
import { KEY } from "../chain/store/keys";
import type { Context } from "../chain/tx/context";
import { any } from "../chain/tx/protobuf";
import { MAX_SIGNATURES } from "../chain/tx/signed-ante";
import { formatUnits, powerOfTen } from "../client/decimal";
import { toBuffer } from "../vm/bytes";
import { eventsJson, type NodeTx, txData } from "./chain-view";
import { upperHex } from "./comet";
import { decodeAny, type Fields } from "./proto/decode";
import { encode } from "./proto/encode";
import { Time } from "./proto/json";
import type { Services } from "./services";
import { readTx, toTx } from "./tx/read-tx";

/** A request from REST has each of its fields as text. */
export type OwnAnswer = (services: Services, request: Fields, height: number) => Fields;

export const GRPC_CODES = {
  Unknown: 2,
  InvalidArgument: 3,
  NotFound: 5,
  ResourceExhausted: 8,
  Unimplemented: 12,
  Internal: 13,
} as const;

/** A gRPC status, in the form in which the chain's own queries throw one. */
export const status = (code: keyof typeof GRPC_CODES, text: string): ChainError =>
  new ChainError(new Failure("undefined", 1, `rpc error: code = ${code} desc = ${text}`));

export function statusIn({ message }: Error): { code: keyof typeof GRPC_CODES; text: string } | undefined {
  const [, code, text] = /^rpc error: code = (\w+) desc = (.*)$/s.exec(message) ?? [];
  return code in GRPC_CODES ? { code: code as keyof typeof GRPC_CODES, text } : undefined;
}

/** A height of 0 is the latest. */
export function readState<T>(
  { ledger }: Services,
  height: number,
  work: (context: Context) => T,
  gasLimit = Infinity,
): T {
  if (height === 0) return ledger.read(work, gasLimit);
  if (height > 0 && height <= ledger.latest().height) return ledger.readAt(height, work, gasLimit);
  const cause = height < 0 ? "height < 0" : "height in the future";
  const [code, kind] = height < 0 ? [18, "invalid request"] : [26, "invalid height"];
  throw new ChainError(
    new Failure("sdk", code, `cannot query with ${cause}; please provide a valid height: ${kind}`),
  );
}

function accountAt(context: Context, spelling: string): Fields | undefined {
  const address = context.addresses.normalize(spelling);
  const module = moduleAt(context.addresses, address);
  if (module) return decodeAny(toBuffer(moduleRecord(context.addresses, module)));
  const account = findAccount(context, address);
  const key = context.store.get(KEY.publicKey(address));
  return (
    account && {
      "@type": "/cosmos.auth.v1beta1.BaseAccount",
      address,
      pub_key: key === undefined ? null : { "@type": KEY_TYPE_URL, key: toBuffer(key) },
      account_number: BigInt(account.number),
      sequence: BigInt(account.sequence),
    }
  );
}

function requireAccount(services: Services, { address }: Fields, height: number): Fields {
  if (!address) throw status("InvalidArgument", "Address cannot be empty");
  const account = readState(services, height, (context) => accountAt(context, address));
  if (!account) throw status("NotFound", `account ${address} not found`);
  return account;
}

export function simulate({ ledger, producer }: Services, request: Fields): Fields {
  const bytes: Buffer =
    request.tx_bytes.length > 0 || !request.tx ? request.tx_bytes : encode("Tx", request.tx);
  if (bytes.length === 0) throw status("InvalidArgument", "empty txBytes is not allowed");
  const tx = readTx(ledger, bytes, true);
  if (tx instanceof Failure) throw status("Unknown", `${tx.message} with gas used: '0'`);
  const { failure, gasUsed, events, responses } = producer.mempool.simulate(tx);
  if (failure) throw status("Unknown", `${failure.message} with gas used: '${gasUsed}'`);
  const msg_responses = responses.map(({ typeUrl, value }) => decodeAny(toBuffer(any(typeUrl, value))));
  return {
    gas_info: { gas_wanted: 2n ** 64n - 1n, gas_used: BigInt(gasUsed) },
    result: { data: txData(responses), log: "", events: eventsJson(events, false), msg_responses },
  };
}

/** The SDK's `Tx` and `TxResponse`. */
export function txAndResponse({ view }: Services, found: NodeTx): Fields {
  const tx = toTx(Buffer.from(found.tx));
  const tx_response = {
    height: BigInt(found.height),
    txhash: found.hash,
    codespace: found.codespace,
    code: found.code,
    data: upperHex(txData(found.msgResponses)),
    raw_log: found.rawLog,
    logs: [],
    info: "",
    gas_wanted: found.gasWanted,
    gas_used: found.gasUsed,
    tx: { "@type": "/cosmos.tx.v1beta1.Tx", ...tx },
    timestamp: String(Time.ofMs(Math.floor(view.timeMs(found.height) / 1000) * 1000)),
    events: eventsJson(found.events),
  };
  return { tx, tx_response };
}

export function getTx(services: Services, { hash }: Fields): Fields {
  if (!hash) throw status("InvalidArgument", "tx hash cannot be empty");
  if (!/^([\da-f]{2})+$/i.test(hash)) throw status("Unknown", "encoding/hex: the hash is not hexadecimal");
  const found = services.view.tx(hash);
  if (!found) throw status("NotFound", `tx not found: ${hash}`);
  return txAndResponse(services, found);
}

export function config({ producer }: Services): Fields {
  const { minGasPrice: least } = producer.options;
  const [whole, fraction = ""] = least
    ? formatUnits((least.price.digits * powerOfTen(18)) / powerOfTen(least.price.scale), 18).split(".")
    : [];
  const minimum_gas_price = least?.price.digits ? `${whole}.${fraction.padEnd(18, "0")}${least.denom}` : "";
  return { minimum_gas_price, pruning_keep_recent: "0", pruning_interval: "0", halt_height: 0n };
}

const AUTH_PARAMS = {
  max_memo_characters: 256n,
  tx_sig_limit: BigInt(MAX_SIGNATURES),
  tx_size_cost_per_byte: 10n,
  sig_verify_cost_ed25519: 590n,
  sig_verify_cost_secp256k1: 1_000n,
};

export function accountInfo(services: Services, request: Fields, height: number): Fields {
  const account = requireAccount(services, request, height);
  const { address, pub_key, account_number, sequence } = account.base_account ?? account;
  return { info: { address, pub_key, account_number, sequence } };
}

/** Clients ask this to learn which kinds of key a chain takes. */
export function implementations(_: Services, { interface_name: name }: Fields): Fields {
  if (name !== "cosmos.crypto.PubKey")
    throw status("Unimplemented", "this node lists only cosmos.crypto.PubKey");
  return { implementation_message_names: [KEY_TYPE_URL] };
}

export const authParams = (): Fields => ({ params: AUTH_PARAMS });

export const accountOf: OwnAnswer = (...args) => ({ account: requireAccount(...args) });
