// From a transaction's bytes to what the chain runs, with the checks that need no state.
import { sha256 } from "../../chain/bank/addresses";
import { checkAmount, formatCoins } from "../../chain/bank/coins";
import { fail, Failure } from "../../chain/errors";
import type { Context } from "../../chain/tx/context";
import { decodeMessage } from "../../chain/tx/decode";
import { checkMessage } from "../../chain/tx/checks";
import type { Signature, SignedTx } from "../../chain/tx/signed";
import { withNodeAdvice } from "../../chain/tx/node-advice";
import { refuse } from "../../chain/tx/signed-ante";
import type { Coin } from "../../chain/types";
import { fromArray, utf8Length } from "../../vm/bytes";
import { maxTxGas } from "../limits";
import { decode, Decoder, type Fields, Malformed, wireFields } from "../proto/decode";
import { encode, encodeFields } from "../proto/encode";
import { AMINO_NAMES } from "../proto/schema";
import { aminoSignBytes } from "./amino";
import { isSignature } from "./verify";

type Rules = Pick<Context, "addresses" | "settings" | "chainId">;

interface Parts {
  readonly raw: Fields;
  readonly body: Fields;
  readonly auth: Fields;
  readonly hasUnknownFields: boolean;
}

/** The bit of a field's number that lets a node which does not know the field skip it. */
const NON_CRITICAL = 1_024;
const MAX_OUTER_FIELDS = 1_000;
/** Go's zero time, which like 1970 stands for none. */
const ZERO_TIME_NANOS = -62_135_596_800_000_000_000n;

/** A stored transaction as the SDK's `Tx`. */
export function toTx(bytes: Buffer): Fields {
  const { body_bytes, auth_info_bytes, signatures } = decode("TxRaw", bytes);
  return { body: decode("TxBody", body_bytes), auth_info: decode("AuthInfo", auth_info_bytes), signatures };
}

/** Others must not be able to change a transaction's hash, so its outer layer has one spelling. */
function checkCanonical(bytes: Buffer): void {
  let [previous, length] = [0, 0];
  for (const { number, value } of wireFields(bytes)) {
    if (number < previous)
      throw new Malformed(`txRaw must follow ADR-027, got tagNum ${number} after tagNum ${previous}`);
    previous = number;
    length += encodeFields("TxRaw", { signatures: [value] }).length;
  }
  if (length !== bytes.length) throw new Malformed("a length prefix is not as short as possible");
}

function decodeParts(bytes: Buffer): Parts {
  // Decoding half a million empty signatures would keep the node from answering for seconds.
  const fields = wireFields(bytes);
  for (let count = 0; !fields.next().done; count++) {
    if (count === MAX_OUTER_FIELDS) throw fail.unauthorized("wrong number of signers; got far too many");
  }
  const raw = new Decoder().decode("TxRaw", bytes);
  checkCanonical(bytes);
  const bodyDecoder = new Decoder((number) => (number & NON_CRITICAL) !== 0);
  const body = bodyDecoder.decode("TxBody", raw.body_bytes);
  const unknown = [
    ...body.messages.filter((message: Fields) => !AMINO_NAMES.has(message["@type"])),
    ...body.extension_options,
    ...body.non_critical_extension_options,
  ];
  if (unknown.length > 0)
    throw new Malformed(`unable to resolve type URL ${unknown[0]["@type"].slice(0, 200)}`);
  const auth = new Decoder().decode("AuthInfo", raw.auth_info_bytes);
  return { raw, body, auth, hasUnknownFields: bodyDecoder.hasSkipped };
}

function checkFee(fee: readonly Coin[]): void {
  if (fee.some(({ amount }) => /^(-[1-9]\d*)?$/.test(amount)))
    throw fail.insufficientFee(`invalid fee provided: ${formatCoins(fee)}`);
  try {
    fee.forEach(checkAmount);
  } catch (error) {
    throw refuse.parse((error as Failure).message);
  }
}

function toSignature(
  { raw, body, auth, hasUnknownFields }: Parts,
  chainId: string,
  index: number,
): Signature {
  const { public_key: given, mode_info, sequence } = auth.signer_infos[index];
  const mode = mode_info?.single?.mode ?? "none";
  const isAmino = mode === "SIGN_MODE_LEGACY_AMINO_JSON";
  const signature: Buffer = raw.signatures[index];
  /** A transaction is checked for the mempool and again in its block. */
  let verified: string | undefined;
  return {
    publicKey: given ? { typeUrl: given["@type"], key: given.key ? fromArray(given.key) : "" } : undefined,
    sequence,
    bytes: fromArray(signature),
    isAmino,
    fault(key, accountNumber) {
      if (verified === key + accountNumber) return undefined;
      if (!isAmino && mode !== "SIGN_MODE_DIRECT") return `unsupported sign mode ${mode}`;
      if (isAmino && hasUnknownFields) return "amino cannot sign unknown fields";
      const signer = { chain_id: chainId, account_number: BigInt(accountNumber) };
      const document = isAmino
        ? aminoSignBytes(body, auth.fee, { ...signer, sequence })
        : encode("SignDoc", { body_bytes: raw.body_bytes, auth_info_bytes: raw.auth_info_bytes, ...signer });
      if (!document) return "a contract's message is nested too deeply for amino; sign in direct mode";
      if (!isSignature(signature, document, key)) return "unable to verify single signer signature";
      verified = key + accountNumber;
    },
  };
}

function read(rules: Rules, bytes: Buffer, isSimulation: boolean): SignedTx {
  const { addresses } = rules;
  const parts = decodeParts(bytes);
  const { raw, body, auth } = parts;
  if (body.messages.length === 0) throw fail.invalidRequest("must contain at least one message");
  // Encoded again, so that what runs is exactly what amino's document shows.
  const decoded = (body.messages as Fields[]).map(({ "@type": url, ...fields }) =>
    decodeMessage(url, encodeFields(url, fields))!,
  );
  const senders = decoded.map(({ signer, message }) => {
    const sender = addresses.normalize(signer);
    checkMessage(rules, sender, message);
    return sender;
  });
  if (!auth.fee) throw fail.unregistered("missing fee");
  const { amount: fee, gas_limit: gas, payer, granter } = auth.fee;
  if (gas >= 2n ** 63n) throw fail.invalidRequest(`invalid gas supplied; ${gas} > ${2n ** 63n - 1n}`);
  checkFee(fee);
  const decodedPayer = payer && addresses.decode(payer);
  if (decodedPayer && "refusal" in decodedPayer)
    throw fail.invalidAddress(`Invalid fee payer address (${decodedPayer.refusal})`);
  const signers = [...new Set([...senders, ...(payer ? [payer.toLowerCase()] : [])])];
  const count = raw.signatures.length;
  if (count === 0) throw refuse.noSignatures();
  if (count !== signers.length || auth.signer_infos.length > count) {
    const given = count === signers.length ? auth.signer_infos.length : count;
    throw fail.unauthorized(`wrong number of signers; expected ${signers.length}, got ${given}`);
  }
  if (!isSimulation && gas > maxTxGas(rules.settings))
    throw refuse.gasLimit(`tx gas limit ${gas} exceeds this node's limit of ${maxTxGas(rules.settings)}`);
  const timeoutNanos = body.timeout_timestamp?.nanos ?? 0n;
  const stored = fromArray(bytes);
  return {
    bytes: stored,
    hash: sha256(stored),
    messages: decoded.map(({ message }) => message),
    senders,
    signers,
    signatures: auth.signer_infos.map((_: Fields, index: number) => toSignature(parts, rules.chainId, index)),
    memoBytes: utf8Length(body.memo),
    fee,
    gasLimit: Number(gas),
    payer: payer.toLowerCase() || senders[0],
    granter: granter ? addresses.normalize(granter) : undefined,
    timeoutHeight: Number(body.timeout_height),
    timeoutNanos: timeoutNanos === ZERO_TIME_NANOS ? 0n : timeoutNanos,
    isUnordered: body.unordered,
  };
}

/** A refusal is returned. */
export function readTx(rules: Rules, bytes: Buffer, isSimulation = false): SignedTx | Failure {
  try {
    return read(rules, bytes, isSimulation);
  } catch (error) {
    if (error instanceof Malformed) return refuse.parse(error.message);
    if (error instanceof Failure) return withNodeAdvice(error);
    throw error;
  }
}
