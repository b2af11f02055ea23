import { type Bytes, fromArray, toArray, toBase64, toHex, toText, uint64 } from "../vm/bytes";
import { sha256 } from "./bank/addresses";
import { checkArguments } from "./argument-rules";
import { findAccount } from "./bank/accounts";
import { getAllBalances, getBalance, getSupply } from "./bank/bank";
import { getDenomMetadata } from "./bank/metadata";
import { checkDenom } from "./bank/coins";
import type { Context } from "./tx/context";
import { ContractStorage } from "./wasm/contract-storage";
import { ChainError, fail, within } from "./errors";
import { KEY } from "./store/keys";
import type { Ledger } from "./blocks/ledger";
import { contractJson } from "./tx/messages";
import { querySmart } from "./wasm/querier";
import { type ContractRecord, findContract, readCode, readContract, wasmOf } from "./wasm/registry";
import { allCodes, codeHistory, contractsOfCode, contractsOfCreator } from "./wasm/listings";
import { isInHook } from "./tx/module-hook";
import { serialisable } from "./serialisable";
import { search } from "./blocks/search";
import { entries } from "./store/store";
import type { Block, CodeDetails, Coin, Contract, IndexedTx, JsonObject, QueryResult } from "./types";
import type { Account, Code, ContractCodeHistoryEntry, DenomMetadata } from "./types";
import type { SearchTxQuery, SequenceResponse, StorageEntry } from "./types";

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

function accountAt(context: Context, address: string): Account | null {
  const account = findAccount(context, address);
  if (!account) return null;
  const { number, sequence } = account;
  const key = context.store.get(KEY.publicKey(address)) ?? (sequence > 0 ? "\0".repeat(33) : undefined);
  const pubkey = key ? { type: "tendermint/PubKeySecp256k1", value: toBase64(key) } : null;
  return serialisable({ address, pubkey, accountNumber: BigInt(number), sequence });
}

/** The half of `Chain` that changes nothing, after CosmJS's `CosmWasmClient`. */
export class ChainReader {
  protected constructor(private readonly ownLedger: Ledger) {}

  protected get ledger(): Ledger {
    if (isInHook(this.ownLedger.settings))
      throw new TypeError("otherModules cannot call the chain; use the context that it is given");
    return this.ownLedger;
  }

  /** There is no connection, so this does nothing. `close` ends a chain. */
  disconnect(): void {}

  /** The same address for the same name, on every chain with this prefix. */
  address(name: string): string {
    checkArguments("address", arguments);
    return this.ownLedger.addresses.ofName(name);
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
    return this.ledger.read(({ height }) => search(this.ledger.history, height, query)).map(serialisable);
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

  async getSupply(denom: string): Promise<Coin> {
    checkArguments("getSupply", arguments);
    return this.ledger.read((context) => {
      checkDenom(denom);
      return { denom, amount: String(getSupply(context, denom)) };
    });
  }

  async getDenomMetadata(denom: string): Promise<DenomMetadata | null> {
    checkArguments("getDenomMetadata", arguments);
    return this.ledger.read((context) => {
      checkDenom(denom);
      return getDenomMetadata(context, denom) ?? null;
    });
  }

  /** Null for an address that has neither received coins nor sent a transaction. */
  async getAccount(address: string): Promise<Account | null> {
    checkArguments("getAccount", arguments);
    return this.ledger.read((context) => accountAt(context, checkedAddress(context, address)));
  }

  async getSequence(address: string): Promise<SequenceResponse> {
    checkArguments("getSequence", arguments);
    const account = await this.getAccount(address);
    if (!account) throw new ChainError(fail.notFound(`Account '${address}' does not exist on chain`));
    return serialisable({ accountNumber: account.accountNumber, sequence: account.sequence });
  }

  async getCodes(): Promise<readonly Code[]> {
    return this.ledger.read(allCodes).map(({ id, creator, checksum }) => ({ id, creator, checksum }));
  }

  /** In the order in which they came to this code. */
  async getContracts(codeId: number): Promise<readonly string[]> {
    checkArguments("getContracts", arguments);
    return this.ledger.read((context) => {
      if (!Number.isInteger(codeId) || codeId < 1) throw fail.invalid("code id");
      return contractsOfCode(context, codeId).map(([, address]) => address);
    });
  }

  async getContractsByCreator(creator: string): Promise<string[]> {
    checkArguments("getContractsByCreator", arguments);
    return this.ledger.read((context) =>
      contractsOfCreator(context, checkedAddress(context, creator)).map(([, address]) => address),
    );
  }

  /** As on a node, it is empty for an address that is no contract. */
  async getContractCodeHistory(address: string): Promise<readonly ContractCodeHistoryEntry[]> {
    checkArguments("getContractCodeHistory", arguments);
    return this.ledger.read((context) => {
      const contract = findContract(context, checkedAddress(context, address));
      const history = contract ? codeHistory(context, contract) : [];
      return history.map(({ operation, codeId, msg }) => ({
        operation,
        codeId,
        msg: JSON.parse(toText(msg)),
      }));
    });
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
      const { address: normalized, codeId, creator, admin, label, ibcPortId } = contractAt(context, address);
      return { address: normalized, codeId, creator, admin: admin || undefined, label, ibcPortId };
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
      return serialisable({
        value: parseAnswer(answer),
        data: toArray(answer),
        gasUsed: BigInt(context.gas.used),
        trace: context.calls,
      });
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
