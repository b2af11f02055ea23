// A regtest chain under a test's control, on any node: it makes the blocks itself, so it chooses their dates and content.
import { randomBytes, scryptSync } from "node:crypto";
import { fromHex, toHex } from "@cosmjs/encoding";
import { RawTx, Script } from "@scure/btc-signer";
import { sha256x2 } from "@scure/btc-signer/utils.js";
import { scriptOf } from "../../../../host/swap/bitcoin/address";
import { bitcoinKeyOf } from "../../../../host/swap/bitcoin/key";
import { NETWORKS } from "../../../../host/swap/bitcoin/networks";
import { Rpc } from "../../../../host/swap/bitcoin/rpc";
import { signed } from "../../../../host/swap/bitcoin/transaction";
import { stringifyExact } from "../../../../host/board/exact-json";

/** BIP 39's first test phrase. */
export const MNEMONIC = `${"abandon ".repeat(11)}about`;
const REGTEST_BITS = 0x207fffff;
const FAUCET_FEE = 10_000n;

const hashOf = (transaction) => sha256x2(RawTx.encode(transaction));
const stripped = (transaction) => ({ ...transaction, segwitFlag: false, witnesses: undefined });
export const txidOf = (transaction) => toHex(hashOf(stripped(transaction)).reverse());
export const decode = (hex) => RawTx.decode(fromHex(hex));

function merkleRoot(hashes) {
  if (hashes.length === 1) return hashes[0];
  const pairs = hashes.flatMap((hash, at) => (at % 2 ? [] : [sha256x2(hash, hashes[at + 1] ?? hash)]));
  return merkleRoot(pairs);
}

function coinbaseOf(height, transactions, output) {
  const nothing = new Uint8Array(32);
  const commitment = sha256x2(merkleRoot([nothing, ...transactions.map(hashOf)]), nothing);
  // The random bytes keep a block from being the very one that a reorganisation has just removed.
  const finalScriptSig = Script.encode([height, Uint8Array.from(randomBytes(8))]);
  return {
    version: 2,
    lockTime: 0,
    segwitFlag: true,
    inputs: [{ txid: nothing, index: 0xffffffff, sequence: 0xffffffff, finalScriptSig }],
    outputs: [output, { amount: 0n, script: fromHex(`6a24aa21a9ed${toHex(commitment)}`) }],
    witnesses: [[nothing]],
  };
}

function blockOf(parent, time, transactions, isLitecoin) {
  const header = Buffer.alloc(80);
  header.writeUInt32LE(0x20000000, 0);
  header.set(fromHex(parent).reverse(), 4);
  header.set(merkleRoot(transactions.map((transaction) => hashOf(stripped(transaction)))), 36);
  header.writeUInt32LE(time, 68);
  header.writeUInt32LE(REGTEST_BITS, 72);
  const work = () =>
    isLitecoin ? scryptSync(header, header, 32, { N: 1024, r: 1 }) : sha256x2(Uint8Array.from(header));
  for (let nonce = 1; work()[31] >= 0x7f; nonce++) header.writeUInt32LE(nonce, 76);
  const body = transactions.map((transaction) => RawTx.encode(transaction));
  return Buffer.concat([header, Uint8Array.of(transactions.length), ...body]).toString("hex");
}

export class Miner {
  /** `settings` are a party's for this node. No block is dated before `time`, in seconds. */
  static async on(settings, time = Math.floor(Date.now() / 1000)) {
    const miner = Object.assign(new Miner(), { settings, time, network: NETWORKS[settings.bitcoin] });
    miner.rpc = new Rpc(settings);
    miner.key = await bitcoinKeyOf(MNEMONIC, settings.bitcoin, "m/0");
    miner.script = scriptOf(miner.key.address, miner.network);
    const amount = 5_000_000_000n;
    miner.coin = { outpoint: `${await miner.mineBlock([], { script: miner.script, amount })}:0`, amount };
    await miner.mineEmpty(100);
    return miner;
  }

  async call(method, ...params) {
    return JSON.parse(stringifyExact(await this.rpc.call(method, params)));
  }

  /** The mempool's transactions, parents first. */
  async waiting() {
    // A party may replace one meanwhile.
    const hexOf = (txid) =>
      this.call("getrawtransaction", txid, 0).catch((error) =>
        error.code === -5 ? [] : Promise.reject(error),
      );
    const left = (await Promise.all((await this.call("getrawmempool")).map(hexOf))).flat().map(decode);
    const isOrphan = ({ inputs }) => inputs.some(({ txid }) => left.map(txidOf).includes(toHex(txid)));
    const sorted = [];
    while (left.length > 0)
      sorted.push(
        ...left.splice(
          left.findIndex((next) => !isOrphan(next)),
          1,
        ),
      );
    return sorted;
  }

  /** It gives the coinbase's id. */
  async mineBlock(transactions, { script, amount } = { script: this.script, amount: 0n }) {
    const { blocks, bestblockhash, mediantime } = await this.call("getblockchaininfo");
    const coinbase = coinbaseOf(blocks + 1, transactions, { script: fromHex(script), amount });
    const time = Math.max(this.time, mediantime + 1);
    const block = blockOf(bestblockhash, time, [coinbase, ...transactions], this.network.denom !== "sat");
    const refusal = await this.call("submitblock", block);
    if (refusal !== null) throw new Error(`the node refuses a block: ${refusal}`);
    return txidOf(coinbase);
  }

  async mine(count = 1) {
    for (let mined = 0; mined < count; mined++) await this.mineBlock(await this.waiting());
  }

  /** Blocks that pass over whatever waits. */
  async mineEmpty(count = 1) {
    for (let mined = 0; mined < count; mined++) await this.mineBlock([]);
  }

  /** Moves the median time to `time`, with empty blocks. */
  async reach(time) {
    this.time = time;
    await this.mineEmpty(6);
  }

  /** Takes blocks off the chain. Their transactions return to the mempool. */
  async undo(count) {
    const { blocks } = await this.call("getblockchaininfo");
    await this.call("invalidateblock", await this.call("getblockhash", blocks - count + 1));
  }

  /** Pays an address or a script, in a block of its own. It gives the coin. */
  async pay(to, amount) {
    const payment = { script: scriptOf(to, this.network) ?? to, amount };
    const transaction = decode(
      signed({ coins: [this.coin], payment, rest: this.script }, FAUCET_FEE, this.key),
    );
    await this.mineBlock([transaction]);
    this.coin = { outpoint: `${txidOf(transaction)}:1`, amount: this.coin.amount - amount - FAUCET_FEE };
    return { outpoint: `${txidOf(transaction)}:0`, amount };
  }

  /** What an address holds in blocks, by reading them all. */
  async balanceOf(address) {
    const script = scriptOf(address, this.network) ?? address;
    const coins = new Map();
    const { blocks } = await this.call("getblockchaininfo");
    for (let height = 102; height <= blocks; height++) {
      const block = await this.call("getblock", await this.call("getblockhash", height), 2);
      for (const { txid, hex } of block.rawtx ?? block.tx) {
        const { inputs, outputs } = decode(hex);
        for (const input of inputs) coins.delete(`${toHex(input.txid)}:${input.index}`);
        outputs.forEach(
          (out, index) => toHex(out.script) === script && coins.set(`${txid}:${index}`, out.amount),
        );
      }
    }
    return [...coins.values()].reduce((sum, amount) => sum + amount, 0n);
  }
}
