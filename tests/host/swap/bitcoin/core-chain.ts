// The blocks and mempool of the mock of Bitcoin Core. It checks inputs, lock times and fees, but runs no scripts.
import { fromHex, toHex } from "@cosmjs/encoding";
import { RawTx } from "@scure/btc-signer";
import { sha256x2 } from "@scure/btc-signer/utils.js";
import { txidOf } from "./miner";

export const rpcError = (code, message) => Object.assign(new Error(message), { code });
export const outpointsOf = ({ inputs }) => inputs.map(({ txid, index }) => `${toHex(txid)}:${index}`);
export const isCoinbase = ({ inputs }) => inputs[0].index === 0xffffffff;
const sum = (amounts) => amounts.reduce((a, b) => a + b, 0n);

export function vsizeOf(transaction) {
  const base = RawTx.encode({ ...transaction, segwitFlag: false, witnesses: undefined }).length;
  return BigInt(Math.ceil((3 * base + RawTx.encode(transaction).length) / 4));
}

export class CoreChain {
  /** By txid, parents first. */
  mempool = new Map();
  /** For 1,000 vB, and below what older nodes ask. */
  leastRate = 100n;
  increment = 100n;
  stale = [];

  constructor(genesis) {
    this.blocks = [{ hash: genesis, height: 0, time: 1_296_688_602, transactions: [] }];
  }

  get tip() {
    return this.blocks.at(-1);
  }

  get medianTime() {
    const times = this.blocks.slice(-11).map(({ time }) => time);
    return times.sort((a, b) => a - b)[times.length >> 1];
  }

  coins(withMempool) {
    const coins = new Map();
    const waiting = { transactions: withMempool ? [...this.mempool.values()] : [] };
    for (const { height, transactions } of [...this.blocks, waiting]) {
      for (const transaction of transactions) {
        const { txid, outputs } = transaction;
        for (const outpoint of outpointsOf(transaction)) coins.delete(outpoint);
        const coinbase = isCoinbase(transaction);
        outputs.forEach((output, index) => coins.set(`${txid}:${index}`, { ...output, height, coinbase }));
      }
    }
    return coins;
  }

  spenderOf(outpoint) {
    return [...this.mempool.values()].find((transaction) => outpointsOf(transaction).includes(outpoint));
  }

  /** The mempool's transactions that conflict with this one, and their descendants. */
  rivalsOf(transaction) {
    const family = (parent) => [
      parent,
      ...parent.outputs
        .flatMap((_, index) => this.spenderOf(`${parent.txid}:${index}`) ?? [])
        .flatMap(family),
    ];
    const direct = outpointsOf(transaction).flatMap((outpoint) => this.spenderOf(outpoint) ?? []);
    return [...new Set(direct.filter(({ txid }) => txid !== transaction.txid).flatMap(family))];
  }

  submit(hex) {
    const bytes = fromHex(hex);
    const transactions = [];
    for (let at = 81; at < bytes.length; at += RawTx.encode(transactions.at(-1)).length)
      transactions.push(RawTx.decode(bytes.slice(at), { allowUnreadBytes: true }));
    for (const transaction of transactions) {
      transaction.txid = txidOf(transaction);
      for (const { txid } of [transaction, ...this.rivalsOf(transaction)]) this.mempool.delete(txid);
    }
    const hash = toHex(sha256x2(bytes.slice(0, 80)).reverse());
    const time = Buffer.from(bytes).readUInt32LE(68);
    this.blocks.push({ hash, parent: this.tip.hash, height: this.blocks.length, time, transactions });
  }

  invalidate(hash) {
    const lost = this.blocks.splice(this.blocks.findIndex((block) => block.hash === hash));
    this.stale.push(...lost);
    const returning = lost.flatMap(({ transactions }) => transactions.slice(1)).map((one) => [one.txid, one]);
    this.mempool = new Map([...returning, ...this.mempool]);
  }

  feeOf(transaction) {
    const known = [...this.blocks.flatMap(({ transactions }) => transactions), ...this.mempool.values()];
    const spent = transaction.inputs.map(
      ({ txid, index }) => known.find((one) => one.txid === toHex(txid)).outputs[index],
    );
    return sum(spent.map(({ amount }) => amount)) - sum(transaction.outputs.map(({ amount }) => amount));
  }

  /** `mostRate` is for 1,000 vB; 0 is no limit. */
  accept(decoded, mostRate) {
    const transaction = { ...decoded, txid: txidOf(decoded) };
    const { txid, outputs, lockTime } = transaction;
    const coins = this.coins(false);
    if (outputs.some((_, index) => coins.has(`${txid}:${index}`)))
      throw rpcError(-27, "Transaction outputs already in utxo set");
    if (this.mempool.has(txid)) return txid;
    if (lockTime >= this.medianTime) throw rpcError(-26, "non-final");
    if (
      outpointsOf(transaction).some(
        (outpoint) => !coins.has(outpoint) && !this.mempool.has(outpoint.slice(0, 64)),
      )
    )
      throw rpcError(-25, "bad-txns-inputs-missingorspent");
    const [fee, size] = [this.feeOf(transaction), vsizeOf(transaction)];
    if (fee * 1000n < this.leastRate * size) throw rpcError(-26, "mempool min fee not met");
    const rivals = this.rivalsOf(transaction);
    if ((fee - sum(rivals.map((rival) => this.feeOf(rival)))) * 1000n < this.increment * size)
      throw rpcError(-26, `insufficient fee, rejecting replacement ${txid}`);
    if (mostRate > 0n && fee * 1000n > mostRate * size)
      throw rpcError(-25, "Fee exceeds maximum configured by user (e.g. -maxtxfee, maxfeerate)");
    for (const rival of rivals) this.mempool.delete(rival.txid);
    this.mempool.set(txid, transaction);
    return txid;
  }
}
