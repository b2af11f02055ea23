// The four transactions that a party makes. All versions of one spend the same coins, and differ in their fee.
import { fromHex, toHex } from "@cosmjs/encoding";
import { OutScript, RawTx, SigHash, Transaction } from "@scure/btc-signer";
import { hash160, sha256x2 } from "@scure/btc-signer/utils.js";
import { type Coin, partsOf, sumOf } from "./answers";
import type { BitcoinKey } from "./key";
import type { Network } from "./networks";

const VERSION = 2;
/** It allows a replacement, and makes the lock time count. */
const SEQUENCE = 0xfffffffd;
const LONGEST_SIGNATURE = 72;
const KEY_BYTES = 33;

export const PURPOSES = ["funding", "cancellation", "redeem", "refund"] as const;
export type Purpose = (typeof PURPOSES)[number];

export interface Draft {
  readonly purpose: Purpose;
  readonly coins: readonly Coin[];
  /** What follows the signature and the key in each witness, the script last. A key's own coins need none. */
  readonly items?: readonly Uint8Array[];
  readonly lockTime?: number;
  /** A first output, of a fixed amount. */
  readonly payment?: { readonly script: string; readonly amount: bigint };
  /** The script that gets what the payment and the fee leave. */
  readonly rest: string;
  /** What is lost if it never lands, where that is not its coins. */
  readonly stake?: bigint;
}

/** What is left for the fee and the last output. */
export const restOf = ({ coins, payment }: Draft): bigint => sumOf(coins) - (payment?.amount ?? 0n);

/** The least amount that nodes relay to a script: the cost of its output and of a later input. */
export function dustOf(script: string, { dustRate }: Network): bigint {
  const isSegwit = /^(00|51)/.test(script);
  return (BigInt(9 + script.length / 2 + (isSegwit ? 67 : 148)) * dustRate) / 1000n;
}

function bodyOf(draft: Draft, fee: bigint): Parameters<typeof RawTx.encode>[0] {
  const rest = { script: draft.rest, amount: restOf(draft) - fee };
  return {
    version: VERSION,
    lockTime: draft.lockTime ?? 0,
    inputs: draft.coins.map(({ outpoint }) => {
      const { txid, vout } = partsOf(outpoint);
      return { txid: fromHex(txid), index: vout, sequence: SEQUENCE, finalScriptSig: new Uint8Array() };
    }),
    outputs: [...(draft.payment ? [draft.payment] : []), rest].map(({ script, amount }) => ({
      script: fromHex(script),
      amount,
    })),
    segwitFlag: false,
    witnesses: undefined,
  };
}

export const idOf = (draft: Draft, fee: bigint): string =>
  toHex(sha256x2(RawTx.encode(bodyOf(draft, fee))).reverse());

/** In vB, with signatures of the greatest length. */
export function sizeOf(draft: Draft): bigint {
  const body = bodyOf(draft, restOf(draft));
  const witness = [new Uint8Array(LONGEST_SIGNATURE), new Uint8Array(KEY_BYTES), ...(draft.items ?? [])];
  const whole = RawTx.encode({ ...body, segwitFlag: true, witnesses: draft.coins.map(() => witness) });
  return BigInt(Math.ceil((3 * RawTx.encode(body).length + whole.length) / 4));
}

/** In hex. The library cannot finish a witness for a script that it does not know, so only its digest is used. */
export function signed(draft: Draft, fee: bigint, key: BitcoinKey): string {
  const body = bodyOf(draft, fee);
  const unsigned = Transaction.fromRaw(RawTx.encode(body));
  const { coins, items = [] } = draft;
  const script = items.at(-1) ?? OutScript.encode({ type: "pkh", hash: hash160(key.publicKey) });
  const witnesses = coins.map(({ amount }, index) => [
    key.sign(unsigned.preimageWitnessV0(index, script, SigHash.ALL, amount)),
    key.publicKey,
    ...items,
  ]);
  return toHex(RawTx.encode({ ...body, segwitFlag: true, witnesses }));
}
