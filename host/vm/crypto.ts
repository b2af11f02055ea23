import { ed25519 } from "@noble/curves/ed25519";
import { p256 } from "@noble/curves/p256";
import { secp256k1 } from "@noble/curves/secp256k1";
import { type Bytes, fromArray, toArray, toNumber } from "./bytes";
import type { Call } from "./call";
import { COST } from "./costs";
import { communicationError } from "./errors";

/** The numbers that a contract gets back. */
const CODE = {
  valid: 0,
  invalid: 1,
  hashFormat: 3,
  signatureFormat: 4,
  keyFormat: 5,
  recoveryParam: 6,
  batchShape: 7,
  generic: 10,
} as const;

const MAX_MESSAGE_BYTES = 131_072;
const MAX_BATCH = 256;

type Curve = typeof secp256k1 | typeof p256;
type CryptoImport<T> = (call: Call, a: number, b: number, c: number) => T;

/** The library throws for a number or a point that is not on the curve. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function formatFault(hash: Bytes, signature: Bytes): number | undefined {
  if (hash.length !== 32) return CODE.hashFormat;
  return signature.length === 64 ? undefined : CODE.signatureFormat;
}

function hasKeyFormat(key: Bytes): boolean {
  const tag = key.charCodeAt(0);
  return tag === 4 ? key.length === 65 : (tag === 2 || tag === 3) && key.length === 33;
}

const ecdsaVerify =
  (curve: Curve, cost: number): CryptoImport<number> =>
  (call, hashPointer, signaturePointer, keyPointer) => {
    const hash = call.read(hashPointer, 32);
    const signature = call.read(signaturePointer, 64);
    const key = call.read(keyPointer, 65);
    call.charge(cost);
    const fault = formatFault(hash, signature) ?? (hasKeyFormat(key) ? undefined : CODE.keyFormat);
    if (fault) return fault;
    const valid = attempt(() => {
      curve.Signature.fromBytes(toArray(signature), "compact");
      curve.Point.fromBytes(toArray(key));
      return curve.verify(toArray(signature), toArray(hash), toArray(key), {
        lowS: false,
        format: "compact",
      });
    });
    if (valid === undefined) return CODE.generic;
    return valid ? CODE.valid : CODE.invalid;
  };

const ecdsaRecover =
  (curve: Curve, cost: number, maxParam: number): CryptoImport<bigint> =>
  (call, hashPointer, signaturePointer, param) => {
    const failure = (code: number): bigint => BigInt(code) << 32n;
    const hash = call.read(hashPointer, 32);
    const signature = call.read(signaturePointer, 64);
    if (param > 255) return failure(CODE.recoveryParam);
    call.charge(cost);
    const fault = formatFault(hash, signature) ?? (param > maxParam ? CODE.recoveryParam : undefined);
    if (fault) return failure(fault);
    const key = attempt(() =>
      curve.Signature.fromBytes(toArray(signature), "compact")
        .addRecoveryBit(param)
        .recoverPublicKey(toArray(hash))
        .toBytes(false),
    );
    return key ? BigInt(call.give(fromArray(key))) : failure(CODE.generic);
  };

export const secp256k1Verify = ecdsaVerify(secp256k1, COST.secp256k1Verify);
export const secp256r1Verify = ecdsaVerify(p256, COST.secp256r1Verify);
export const secp256k1Recover = ecdsaRecover(secp256k1, COST.secp256k1Recover, 1);
export const secp256r1Recover = ecdsaRecover(p256, COST.secp256r1Recover, 3);

function ed25519Code(message: Bytes, signature: Bytes, key: Bytes): number {
  if (signature.length !== 64) return CODE.signatureFormat;
  if (key.length !== 32) return CODE.keyFormat;
  const valid = attempt(() =>
    ed25519.verify(toArray(signature), toArray(message), toArray(key), { zip215: true }),
  );
  return valid ? CODE.valid : CODE.invalid;
}

export const ed25519Verify: CryptoImport<number> = (call, messagePointer, signaturePointer, keyPointer) => {
  const message = call.read(messagePointer, MAX_MESSAGE_BYTES);
  const signature = call.read(signaturePointer, 64);
  const key = call.read(keyPointer, 32);
  call.charge(COST.ed25519Verify);
  return ed25519Code(message, signature, key);
};

/** Splits a list in which each item is followed by its length. */
function splitSections(list: Bytes): Bytes[] {
  const items: Bytes[] = [];
  let end = list.length;
  while (end >= 4) {
    const start = end - 4 - toNumber(list.slice(end - 4, end));
    if (start < 0) throw communicationError("Got an invalid section: section length overflow");
    items.push(list.slice(start, end - 4));
    end = start;
  }
  if (end > 0) throw communicationError("Got an invalid section: extra data outside of any section");
  return items.reverse();
}

export const ed25519BatchVerify: CryptoImport<number> = (
  call,
  messagesPointer,
  signaturesPointer,
  keysPointer,
) => {
  const [messages, signatures, keys] = [
    call.read(messagesPointer, (MAX_MESSAGE_BYTES + 4) * MAX_BATCH),
    call.read(signaturesPointer, (64 + 4) * MAX_BATCH),
    call.read(keysPointer, (32 + 4) * MAX_BATCH),
  ].map(splitSections);
  const count = signatures.length;
  call.charge(keys.length === 1 ? COST.ed25519BatchOneKey(count) : COST.ed25519Batch(count));
  const fits = (list: Bytes[], other: Bytes[]): boolean =>
    other.length === count && (list.length === count || list.length === 1);
  if (!fits(messages, keys) && !fits(keys, messages)) return CODE.batchShape;
  const codes = signatures.map((signature, i) =>
    ed25519Code(messages[i] ?? messages[0], signature, keys[i] ?? keys[0]),
  );
  return (
    codes.find((code) => code > CODE.invalid) ?? (codes.includes(CODE.invalid) ? CODE.invalid : CODE.valid)
  );
};
