import { type Bytes, fromArray, toArray, toHex, toText, uint64 } from "../vm/bytes";
import { sha256 } from "./bank/addresses";
import { checkArguments } from "./argument-rules";
import { getAllBalances, getBalance } from "./bank/bank";
import { checkDenom } from "./bank/coins";
import type { Context } from "./tx/context";
import { ContractStorage } from "./wasm/contract-storage";
import { fail, within } from "./errors";
import { KEY } from "./store/keys";
import type { Ledger } from "./blocks/ledger";
import { contractJson } from "./tx/messages";
import { querySmart } from "./wasm/querier";
import { type ContractRecord, readCode, readContract, wasmOf } from "./wasm/registry";
import { search } from "./blocks/search";
import { entries } from "./store/store";
import type { Block, CodeDetails, Coin, Contract, IndexedTx, JsonObject, QueryResult } from "./types";
import type { SearchTxQuery, StorageEntry } from "./types";

export const checkedAddress = ({ addresses }: Pick<Context, "addresses">, address: string): string =>
  within(`address ${JSON.stringify(address)}`, () => addresses.normalize(address));

export function contractAt(context: Context, address: string): ContractRecord {
  const contract = readContract(context, checkedAddress(context, address));
  if (!contract) throw fail.noContract(address);
  return contract;
}

function parseAnswer(answer: Bytes): JsonObject {
  try {
    return JSON.parse(toText(answer));
  } catch (error) {
    throw fail.query(`the contract's answer is not JSON (${(error as Error).message})`);
  }
}

/** The half of `Chain` that changes nothing, after CosmJS's `CosmWasmClient`. */
export class ChainReader {
  protected constructor(protected readonly ledger: Ledger) {}

  /** The same address for the same name, on every chain with this prefix. */
  address(name: string): string {
    checkArguments("address", arguments);
    return this.ledger.addresses.ofName(name);
  }

  async getChainId(): Promise<string> {
    return this.ledger.chainId;
  }

  async getHeight(): Promise<number> {
    return this.ledger.read(({ height }) => height);
  }

  /** Without a height: the latest block, with the time that a query would see now. */
  async getBlock(height?: number): Promise<Block> {
    checkArguments("getBlock", arguments);
    const { history, chainId } = this.ledger;
    return this.ledger.read((latest) => {
      const at = height ?? latest.height;
      if (!Number.isInteger(at) || at < 1 || at > latest.height) {
        throw fail.invalidRequest(`there is no block ${at}; the latest is ${latest.height}`);
      }
      const timeMs = height === undefined ? latest.timeMs : history.timeMs(at, latest.height);
      if (timeMs === undefined) throw fail.invalidRequest(`block ${at} is older than historyBlocks keeps`);
      return {
        id: toHex(sha256(chainId + uint64(at))).toUpperCase(),
        header: {
          version: { block: "11", app: "0" },
          height: at,
          chainId,
          time: new Date(timeMs).toISOString(),
        },
        txs: Array.from(history.transactions(at, at, latest.height), ({ tx }) => tx),
      };
    });
  }

  async getTx(hash: string): Promise<IndexedTx | null> {
    checkArguments("getTx", arguments);
    return (await this.searchTx([{ key: "tx.hash", value: hash.toUpperCase() }]))[0] ?? null;
  }

  /** Oldest first. */
  async searchTx(query: SearchTxQuery): Promise<IndexedTx[]> {
    checkArguments("searchTx", arguments);
    return this.ledger.read(({ height }) => search(this.ledger.history, height, query));
  }

  async getBalance(address: string, denom: string): Promise<Coin> {
    checkArguments("getBalance", arguments);
    return this.ledger.read((context) => {
      checkDenom(denom);
      return { denom, amount: String(getBalance(context, checkedAddress(context, address), denom)) };
    });
  }

  async getAllBalances(address: string): Promise<readonly Coin[]> {
    checkArguments("getAllBalances", arguments);
    return this.ledger.read((context) => getAllBalances(context, checkedAddress(context, address)));
  }

  async getCodeDetails(codeId: number): Promise<CodeDetails> {
    checkArguments("getCodeDetails", arguments);
    return this.ledger.read((context) => {
      const code = readCode(context, codeId);
      if (!code) throw fail.noCode(codeId);
      return { id: codeId, creator: code.creator, checksum: code.checksum, data: wasmOf(context, code) };
    });
  }

  async getContract(address: string): Promise<Contract> {
    checkArguments("getContract", arguments);
    return this.ledger.read((context) => {
      const { address: normalized, codeId, creator, admin, label } = contractAt(context, address);
      return { address: normalized, codeId, creator, admin: admin || undefined, label, ibcPortId: undefined };
    });
  }

  async queryContractRaw(address: string, key: Uint8Array): Promise<Uint8Array | null> {
    checkArguments("queryContractRaw", arguments);
    return this.ledger.read((context) => {
      const value = new ContractStorage(context, contractAt(context, address).storageId).get(fromArray(key));
      return value === undefined ? null : toArray(value);
    });
  }

  async queryContractSmart(address: string, msg: JsonObject): Promise<JsonObject> {
    checkArguments("queryContractSmart", arguments);
    return (await this.queryWithGas(address, msg)).value;
  }

  /** `queryContractSmart`, with the gas and the trace. */
  async queryWithGas(address: string, msg: JsonObject): Promise<QueryResult> {
    checkArguments("queryWithGas", arguments);
    return this.ledger.read((context) => {
      const answer = querySmart(context, "", checkedAddress(context, address), contractJson(msg));
      return {
        value: parseAnswer(answer),
        data: toArray(answer),
        gasUsed: BigInt(context.gas.used),
        trace: context.calls,
      };
    }, this.ledger.queryGasLimit);
  }

  /** A contract's whole storage in key order, ready for `JSON.stringify` and `loadStorage`. */
  async dumpStorage(address: string): Promise<StorageEntry[]> {
    checkArguments("dumpStorage", arguments);
    return this.ledger.read((context) => {
      const prefix = KEY.storage(contractAt(context, address).storageId);
      return Array.from(entries(context.store, prefix), ({ key, value }) => ({
        key: toHex(key.slice(prefix.length)),
        value: toHex(value),
      }));
    });
  }
}
