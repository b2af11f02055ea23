// Every call that is made to a node. docs/bitcoin.md lists them.
import { setTimeout as sleep } from "node:timers/promises";
import { list, optional, text } from "../../board/shape";
import { bytes32 } from "../terms";
import { amount, type Coin, COINBASE_MATURITY, feeRate, fields, objectsIn, type Outpoint } from "./answers";
import { partsOf, scriptIn, type SeenTransaction, transactionOf, whole } from "./answers";
import { type Network, NETWORKS } from "./networks";
import { type CallLimits, hasCode, Refusal, Rpc, RPC_CODES } from "./rpc";
import { type BitcoinSettings, isRegtest } from "./settings";

const SCAN_TIMEOUT_MS = 30 * 60_000;
const SCAN_RETRY_MS = 250;

export interface Mark {
  readonly height: number;
  readonly hash: string;
}

/** Times are in seconds. */
export interface Tip extends Mark {
  readonly time: number;
  readonly medianTime: number;
  /** The lowest block that the node still has. */
  readonly firstKept: number;
}

export interface Block {
  readonly parent: string | undefined;
  readonly transactions: readonly SeenTransaction[];
}

export interface Unspent extends Coin {
  readonly script: string | undefined;
  readonly confirmations: number;
  readonly isMature: boolean;
}

export class BitcoinNode {
  readonly network: Network;
  readonly name: string;
  private readonly rpc: Rpc;
  private newest?: { hash: string; time: number };

  constructor(private readonly settings: BitcoinSettings) {
    this.network = NETWORKS[settings.bitcoin];
    this.rpc = new Rpc(settings);
    this.name = this.rpc.name;
  }

  /** All work begins here. The network is checked each time, as another node may have taken the port. */
  async tip(): Promise<Tip> {
    const genesis = await this.hashAt(0).catch((error: unknown) => {
      if (!hasCode(error, RPC_CODES.noSuchMethod)) throw error;
      throw new Refusal(`${this.name} is no Bitcoin node: it does not know getblockhash`);
    });
    if (genesis !== this.network.genesis) {
      const [found] = Object.entries(NETWORKS).find(([, other]) => other.genesis === genesis) ?? [];
      const where = found ?? `a network with the genesis block ${genesis}`;
      throw new Error(`${this.name} is on ${where}, not on ${this.settings.bitcoin}`);
    }
    const info = fields(await this.rpc.call("getblockchaininfo"), "getblockchaininfo");
    const [height, headers] = [whole(info.blocks, "blocks"), whole(info.headers, "headers")];
    // A regtest node says so whenever nobody has mined for a day.
    if (info.initialblockdownload === true && (headers > height || !isRegtest(this.settings.bitcoin)))
      throw new Error(`${this.name} is still syncing: it has ${height} of ${headers} blocks`);
    const hash = bytes32(info.bestblockhash, "bestblockhash");
    await this.requireCheckpoint(height);
    const newest = this.newest?.hash === hash ? this.newest : { hash, time: await this.dateOf(hash) };
    this.newest = newest;
    const firstKept = optional(whole)(info.pruneheight, "pruneheight") ?? 0;
    return { ...newest, height, medianTime: whole(info.mediantime, "mediantime"), firstKept };
  }

  private async requireCheckpoint(newest: number): Promise<void> {
    const { checkpoint } = this.network;
    if (!checkpoint) return;
    if (newest < checkpoint.height) throw new Error(`${this.name} is still syncing: it has ${newest} blocks`);
    if ((await this.hashAt(checkpoint.height)) !== checkpoint.hash)
      throw new Error(`${this.name} is on a chain that has split from Bitcoin, such as Bitcoin Cash`);
  }

  async dateOf(hash: string): Promise<number> {
    return whole(fields(await this.rpc.call("getblockheader", [hash, true]), "getblockheader").time, "time");
  }

  async hashAt(height: number): Promise<string> {
    return bytes32(await this.rpc.call("getblockhash", [height]), "getblockhash");
  }

  async block(hash: string): Promise<Block> {
    const block = fields(await this.rpc.call("getblock", [hash, 2]), "getblock");
    // btcd has another name for them.
    const transactions = list(fields)(block.rawtx ?? block.tx, "a block's tx").map(transactionOf);
    return { parent: optional(bytes32)(block.previousblockhash, "previousblockhash"), transactions };
  }

  /** An output in a block that no block spends. With `inMempool`, Core leaves out those spent there; btcd does not. */
  async unspent(outpoint: Outpoint, inMempool = false): Promise<Unspent | undefined> {
    const { txid, vout } = partsOf(outpoint);
    const found = optional(fields)(await this.rpc.call("gettxout", [txid, vout, inMempool]), "gettxout");
    if (!found) return undefined;
    const confirmations = whole(found.confirmations, "confirmations");
    const isMature = found.coinbase !== true || confirmations >= COINBASE_MATURITY;
    const script = scriptIn(found);
    return { outpoint, amount: amount(found.value, "value"), script, confirmations, isMature };
  }

  /** All unspent outputs with this script, or undefined if the node cannot search. It takes minutes on mainnet. */
  async scan(script: string): Promise<(Coin & { height: number })[] | undefined> {
    const giveUpAt = Date.now() + SCAN_TIMEOUT_MS;
    for (;;) {
      try {
        const params = ["start", [`raw(${script})`]];
        const answer = await this.callIfKnown("scantxoutset", params, { timeoutMs: SCAN_TIMEOUT_MS });
        if (answer === undefined) return undefined;
        const { success, unspents } = fields(answer, "scantxoutset");
        if (success !== true) throw new Error(`the search for coins on ${this.name} was aborted`);
        return list(fields)(unspents, "unspents").map((found) => ({
          outpoint: `${bytes32(found.txid, "txid")}:${whole(found.vout, "vout")}`,
          amount: amount(found.amount, "amount"),
          height: whole(found.height, "height"),
        }));
      } catch (error) {
        const isBusy = hasCode(error, RPC_CODES.invalidParameter) && /in progress/.test(error.reason);
        if (!isBusy || Date.now() > giveUpAt) throw error;
        await sleep(SCAN_RETRY_MS);
      }
    }
  }

  /** The mempool's transaction that spends an output: null if there is none, undefined if the node cannot tell. */
  async spenderId(outpoint: Outpoint): Promise<string | null | undefined> {
    const answer = await this.callIfKnown("gettxspendingprevout", [[partsOf(outpoint)]]);
    if (answer === undefined) return undefined;
    // With its index of spenders, Core also names those in blocks.
    const found = objectsIn(answer).find(({ blockhash }) => blockhash === undefined);
    return optional(bytes32)(found?.spendingtxid, "spendingtxid") ?? null;
  }

  async mempoolIds(): Promise<string[]> {
    return list(text)(await this.rpc.call("getrawmempool"), "getrawmempool");
  }

  /** Undefined once it has left the mempool. */
  async waitingTransaction(txid: string): Promise<SeenTransaction | undefined> {
    try {
      const found = fields(await this.rpc.call("getrawtransaction", [txid, 1]), "getrawtransaction");
      return found.blockhash === undefined ? transactionOf(found) : undefined;
    } catch (error) {
      if (hasCode(error, RPC_CODES.notFound)) return undefined;
      throw error;
    }
  }

  /** What the node knows of fee rates, each for 1,000 vB. */
  async feeRates(blocks: number): Promise<Record<"estimate" | "least" | "increment", bigint | undefined>> {
    // A node may have its estimator turned off, and btcd refuses until it has seen enough blocks.
    const unlessRefused = (error: unknown): null => {
      if (error instanceof Refusal && error.code !== undefined) return null;
      throw error;
    };
    const smart = await this.callIfKnown("estimatesmartfee", [blocks]).catch(unlessRefused);
    const estimate =
      smart === undefined
        ? await this.rpc.call("estimatefee", [blocks]).catch(unlessRefused)
        : objectsIn([smart])[0]?.feerate;
    const pool = fields(await this.rpc.call("getmempoolinfo"), "getmempoolinfo");
    // `mempoolminfee` is never below the relay minimum.
    const [least, increment] = [feeRate(pool.mempoolminfee), feeRate(pool.incrementalrelayfee)];
    return { estimate: feeRate(estimate), least, increment };
  }

  /** It passes if the node has the transaction already. The 0 lifts the node's own cap on the fee rate. */
  async broadcast(hex: string): Promise<void> {
    try {
      await this.rpc.call("sendrawtransaction", [hex, 0]);
    } catch (error) {
      if (hasCode(error, RPC_CODES.rejected) && /txn-mempool-conflict/.test(error.reason)) {
        const remedy = this.settings.bitcoin.startsWith("litecoin")
          ? "; start litecoind with -mempoolreplacement=1"
          : "";
        const message = `${this.name} does not replace the waiting transaction (txn-mempool-conflict)${remedy}`;
        throw new Refusal(message, error.code, error.reason);
      }
      const isKnown = hasCode(error, RPC_CODES.rejected) && /already.(have|known|in.mem)/.test(error.reason);
      if (!isKnown && !hasCode(error, RPC_CODES.alreadyInChain)) throw error;
    }
  }

  private async callIfKnown(method: string, params: unknown[], limits?: CallLimits): Promise<unknown> {
    try {
      return await this.rpc.call(method, params, limits);
    } catch (error) {
      if (hasCode(error, RPC_CODES.noSuchMethod)) return undefined;
      throw error;
    }
  }
}
