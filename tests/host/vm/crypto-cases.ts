// Probe steps for the signature imports, with what each must give. The tests on the real VM use the same list.
import { ed25519 } from "@noble/curves/ed25519";
import { p256 } from "@noble/curves/p256";
import { secp256k1 } from "@noble/curves/secp256k1";
import type { Step } from "../probe";

type Case = [name: string, step: Step, expected: string];

const bytes = (length: number, fill: number) => Buffer.alloc(length, fill);
const secret = bytes(32, 7);
const hash = bytes(32, 1);

function ecdsaCases(name: string, curve): Case[] {
  const signed = curve.sign(hash, secret, { lowS: true });
  const signature = signed.toBytes("compact");
  const highS = new curve.Signature(signed.r, curve.Point.Fn.ORDER - signed.s).toBytes("compact");
  const [key, longKey] = [true, false].map((short) => curve.getPublicKey(secret, short));
  const recovered = Buffer.from(longKey).toString("latin1");
  const [verify, recover] = [`${name}Verify`, `${name}Recover`];
  const cases: Case[] = [
    ["a good signature", [verify, hash, signature, key], "0"],
    ["an uncompressed key", [verify, hash, signature, longKey], "0"],
    ["a high S", [verify, hash, highS, key], "0"],
    ["another hash", [verify, bytes(32, 2), signature, key], "1"],
    ["a short hash", [verify, bytes(31, 1), signature, key], "3"],
    ["a short signature", [verify, hash, signature.slice(1), key], "4"],
    ["a key with a wrong tag", [verify, hash, signature, bytes(33, 5)], "5"],
    ["an empty key", [verify, hash, signature, ""], "5"],
    ["a key off the curve", [verify, hash, signature, bytes(65, 4)], "10"],
    ["a signature of zeros", [verify, hash, bytes(64, 0), key], "10"],
    ["recovery", [recover, hash, signature, signed.recovery], recovered],
    ["recovery with a high S", [recover, hash, highS, signed.recovery ^ 1], recovered],
    ["recovery from a short hash", [recover, "", signature, 0], "3"],
    ["recovery from zeros", [recover, hash, bytes(64, 0), 0], "10"],
    ["recovery with parameter 2", [recover, hash, signature, 2], name === "k1" ? "6" : "10"],
    ["recovery with parameter 4", [recover, hash, signature, 4], "6"],
    ["recovery with parameter 256", [recover, hash, signature, 256], "6"],
  ];
  return cases.map(([what, ...rest]) => [`secp256${name}: ${what}`, ...rest]);
}

function ed25519Cases(): Case[] {
  const [key, otherKey] = [secret, hash].map((seed) => ed25519.getPublicKey(seed));
  const sign = (text: string, seed = secret) => ed25519.sign(Buffer.from(text), seed);
  const list = (...items) =>
    Buffer.concat(items.flatMap((item) => [Buffer.from(item), Buffer.of(0, 0, 0, item.length)]));
  const cases: Case[] = [
    ["a good signature", ["edVerify", "one", sign("one"), key], "0"],
    ["an empty message", ["edVerify", "", sign(""), key], "0"],
    ["another message", ["edVerify", "two", sign("one"), key], "1"],
    ["a key off the curve", ["edVerify", "one", sign("one"), bytes(32, 2)], "1"],
    ["a short signature", ["edVerify", "one", bytes(63, 1), key], "4"],
    ["a short key", ["edVerify", "one", sign("one"), bytes(31, 1)], "5"],
    ["a batch", ["edBatch", list("a", "b"), list(sign("a"), sign("b", hash)), list(key, otherKey)], "0"],
    [
      "a batch of one message",
      ["edBatch", list("a"), list(sign("a"), sign("a", hash)), list(key, otherKey)],
      "0",
    ],
    ["a batch of one key", ["edBatch", list("a", "b"), list(sign("a"), sign("b")), list(key)], "0"],
    ["a batch with a bad signature", ["edBatch", list("a", "b"), list(sign("a"), sign("c")), list(key)], "1"],
    [
      "a batch with a short key",
      ["edBatch", list("a", "b"), list(sign("c"), sign("b")), list(key, "x")],
      "5",
    ],
    ["an empty batch", ["edBatch", "", "", ""], "0"],
    ["a batch of a message alone", ["edBatch", list("a"), "", ""], "0"],
    ["a batch of uneven lists", ["edBatch", list("a"), list(sign("a"), sign("a")), list(key)], "7"],
  ];
  return cases.map(([what, ...rest]) => [`ed25519: ${what}`, ...rest]);
}

export const CRYPTO_CASES = [...ecdsaCases("k1", secp256k1), ...ecdsaCases("r1", p256), ...ed25519Cases()];
