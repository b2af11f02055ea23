import type { Ledger } from "../chain/blocks/ledger";
import { KEY } from "../chain/store/keys";
import type { Store } from "../chain/store/store";
import { checkSigned, type SignedTx, simulateSigned } from "../chain/tx/signed";
import type { Receipt } from "../chain/tx/transaction";
import { feeFor, type GasPrice } from "../client/gas-price";
import { type Bytes, toHex } from "../vm/bytes";
import { LIMITS, maxTxGas } from "./limits";

export const hashOf = (tx: SignedTx): string => toHex(tx.hash).toUpperCase();

/** What taking a transaction changes, as far as a later one can tell. */
const keysOf = ({ signers, payer, fee }: SignedTx): Bytes[] => [
  ...signers.flatMap((address) => [KEY.account(address), KEY.publicKey(address)]),
  ...fee.map(({ denom }) => KEY.balance(payer, denom)),
];

/** Transactions that wait for a block. Each was checked as if those before it had paid their fees. */
export class Mempool {
  txs: SignedTx[] = [];
  bytes = 0;
  private readonly changes = new Map<Bytes, Bytes | undefined>();
  /** The latest block when those that wait were checked. */
  private checkedHeight = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly minGasPrice: GasPrice | undefined,
    private readonly onDrop: (tx: SignedTx, cause: string) => void,
  ) {}

  /** An upload may be larger than a usual block, and then waits alone. */
  hasRoomFor(byteCount: number): boolean {
    if (this.txs.length === 0) return true;
    return this.txs.length < LIMITS.mempoolTxs && this.bytes + byteCount <= LIMITS.mempoolBytes;
  }

  /** Adds it, unless the receipt has a failure. */
  offer(tx: SignedTx): Receipt {
    const leastFee = this.minGasPrice && feeFor(BigInt(tx.gasLimit), this.minGasPrice).amount[0];
    return this.ledger.read((context) => {
      const keys = keysOf(tx);
      this.apply(context.store, keys);
      const receipt = checkSigned(context, tx, leastFee?.amount === "0" ? undefined : leastFee);
      if (receipt.failure) return receipt;
      for (const key of keys) this.changes.set(key, context.store.get(key));
      if (this.txs.push(tx) === 1) this.checkedHeight = context.height;
      this.bytes += tx.bytes.length;
      return receipt;
    });
  }

  /** Drops those that the chain would now refuse, as a node does after each block. */
  recheck(): void {
    for (const tx of this.takeAll()) {
      const { failure } = this.offer(tx);
      if (failure) this.onDrop(tx, failure.message);
    }
  }

  has(hash: string): boolean {
    return this.txs.some((tx) => hashOf(tx) === hash);
  }

  /** Another process may have added blocks. */
  catchUp(): void {
    if (this.txs.length > 0 && this.ledger.latest().height !== this.checkedHeight) this.recheck();
  }

  simulate(tx: SignedTx): Receipt {
    this.catchUp();
    return this.ledger.read((context) => {
      this.apply(context.store, keysOf(tx));
      return simulateSigned(context, tx, maxTxGas(context.settings));
    });
  }

  takeAll(): SignedTx[] {
    const { txs } = this;
    [this.txs, this.bytes] = [[], 0];
    this.changes.clear();
    return txs;
  }

  private apply(store: Store, keys: readonly Bytes[]): void {
    for (const key of keys.filter((key) => this.changes.has(key))) {
      const value = this.changes.get(key);
      if (value === undefined) store.delete(key);
      else store.set(key, value);
    }
  }
}
