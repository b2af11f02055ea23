/* eslint-disable prefer-rest-params -- `arguments` also shows what was passed beyond the parameters */
import { type Bytes, fromArray, toArray, toHex, toText } from "../vm/bytes";
import { checkArguments } from "./argument-rules";
import { ChainReader, checkedAddress } from "./chain-reader";
import { fail } from "./errors";
import { KEY } from "./store/keys";
import { entries } from "./store/store";
import type { Context } from "./tx/context";
import { contractJson } from "./tx/messages";
import type { Code, CodeDetails, Contract, ContractCodeHistoryEntry, JsonObject } from "./types";
import type { QueryResult, StorageEntry } from "./types";
import { ContractStorage } from "./wasm/contract-storage";
import { allCodes, codeHistory, contractsOfCode, contractsOfCreator } from "./wasm/listings";
import { querySmart } from "./wasm/querier";
import { type ContractRecord, findContract, readCode, readContract, wasmOf } from "./wasm/registry";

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

/** The methods of CosmJS's `CosmWasmClient` that read codes and contracts. */
export class ContractReader extends ChainReader {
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
