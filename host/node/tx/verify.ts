import { createPublicKey, type KeyObject, verify } from "node:crypto";
import { type Bytes, toBuffer } from "../../vm/bytes";

/** What comes before a compressed secp256k1 key in DER. */
const KEY_START = Buffer.from("3036301006072a8648ce3d020106052b8104000a032200", "hex");
const HALF_ORDER = Buffer.from("7fffffffffffffffffffffffffffffff5d576e7357a4501ddfe92f46681b20a0", "hex");
const MAX_KEPT_KEYS = 1_000;

/** Reading a key takes as long as checking a signature. */
const keys = new Map<Bytes, KeyObject>();

function readKey(bytes: Bytes): KeyObject {
  if (!keys.has(bytes)) {
    if (keys.size === MAX_KEPT_KEYS) keys.clear();
    keys.set(
      bytes,
      createPublicKey({ key: Buffer.concat([KEY_START, toBuffer(bytes)]), format: "der", type: "spki" }),
    );
  }
  return keys.get(bytes)!;
}

/** As in the SDK, `s` must be in its lower half, so that nobody can make a second valid signature from one. */
export function isSignature(signature: Buffer, message: Buffer, key: Bytes): boolean {
  if (key.length !== 33 || signature.length !== 64 || signature.subarray(32).compare(HALF_ORDER) > 0)
    return false;
  try {
    return verify("sha256", message, { key: readKey(key), dsaEncoding: "ieee-p1363" }, signature);
  } catch {
    // The key is no point of the curve.
    return false;
  }
}
