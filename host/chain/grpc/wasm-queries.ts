import * as types from "cosmjs-types/cosmwasm/wasm/v1/query";
import type { AccessConfig } from "cosmjs-types/cosmwasm/wasm/v1/types";
import { type Bytes, fromArray, toArray, toNumber, uint64 } from "../../vm/bytes";
import { keyBytes } from "../bank/accounts";
import { fail, within } from "../errors";
import { KEY } from "../store/keys";
import type { Context } from "../tx/context";
import { ContractStorage } from "../wasm/contract-storage";
import { allCodes, codeHistory, contractsOfCode, contractsOfCreator } from "../wasm/listings";
import { type HistoryEntry, OPERATION } from "../wasm/listings";
import { EVERYBODY } from "../wasm/permission";
import { querySmart } from "../wasm/querier";
import { codeBytes, type CodeRecord, type ContractRecord, findContract } from "../wasm/registry";
import { historyEntryBytes, ibc2Port, readCode, readContract, wasmOf } from "../wasm/registry";
import { chargeParamsRead } from "../wasm/upload";
import { isJson } from "../wasm/wire";
import { type Page, type PageRequest, paginate, type Table, tableOf } from "./paginate";
import { type Route, route } from "./route";

const MAX_PAGE = 100n;

/** wasmd pages by key only. */
function page(context: Context, table: Table, request: PageRequest | undefined): Page {
  if (request?.offset || request?.countTotal)
    throw fail.status("InvalidArgument", "offset and count queries not supported");
  const { key = new Uint8Array(), limit = 0n, reverse = false } = request ?? {};
  return paginate(context, table, { key, reverse, limit: limit > 0n && limit < MAX_PAGE ? limit : MAX_PAGE });
}

function existing(context: Context, text: string): ContractRecord {
  const address = context.addresses.normalize(text);
  context.gas.has();
  const contract = findContract(context, address);
  if (!contract) throw fail.noContract(address);
  return contract;
}

function codeIdOf({ codeId }: { codeId: bigint }): number {
  if (codeId === 0n) throw fail.invalid("code id");
  return Number(codeId);
}

function codeAt(context: Context, codeId: number): CodeRecord {
  const code = readCode(context, codeId);
  if (!code) throw fail.noCode(codeId);
  return code;
}

const codeInfo = (codeId: number, code: CodeRecord): types.CodeInfoResponse => ({
  codeId: BigInt(codeId),
  creator: code.creator,
  dataHash: Buffer.from(code.checksum, "hex"),
  instantiatePermission: (code.permission ?? EVERYBODY) as AccessConfig,
});

/** Each transaction is the first of its block. */
const position = (height: number): { blockHeight: bigint; txIndex: bigint } => ({
  blockHeight: BigInt(height),
  txIndex: 0n,
});

function hexIn(name: string, hex: string): Bytes {
  if (!/^([\da-f]{2})*$/i.test(hex)) throw fail.unregistered(`invalid ${name}: it is not hexadecimal`);
  return fromArray(Buffer.from(hex, "hex"));
}

export const WASM_QUERIES: Record<string, Route> = {
  ContractInfo: route(types.QueryContractInfoRequest, types.QueryContractInfoResponse, (context, request) => {
    const address = context.addresses.normalize(request.address);
    const contract = readContract(context, address);
    if (!contract) throw fail.noContract(address);
    const { codeId, creator, admin, label, createdHeight, ibcPortId = "" } = contract;
    const ports = { ibcPortId, ibc2PortId: ibc2Port(address) };
    const created = position(createdHeight);
    return { address, contractInfo: { codeId: BigInt(codeId), creator, admin, label, created, ...ports } };
  }),
  ContractHistory: route(
    types.QueryContractHistoryRequest,
    types.QueryContractHistoryResponse,
    (context, request) => {
      const address = context.addresses.normalize(request.address);
      const contract = findContract(context, address);
      const history = contract ? codeHistory(context, contract) : [];
      const entryOf = (index: Bytes): HistoryEntry => history[Number(index)];
      const rows = history.map((_, index): [Bytes, Bytes] => [uint64(index + 1), String(index)]);
      const table = tableOf(rows, keyBytes(context, address), (index) => {
        const { codeId, height, msg } = entryOf(index);
        return historyEntryBytes(codeId, height, msg);
      });
      const { entries, pagination } = page(context, table, request.pagination);
      return {
        entries: entries.map(({ value }) => {
          const { operation, codeId, height, msg } = entryOf(value);
          const updated = position(height);
          return { operation: OPERATION[operation], codeId: BigInt(codeId), updated, msg: toArray(msg) };
        }),
        pagination,
      };
    },
  ),
  ContractsByCode: route(
    types.QueryContractsByCodeRequest,
    types.QueryContractsByCodeResponse,
    (context, request) => {
      const table = tableOf(contractsOfCode(context, codeIdOf(request)), 9, () => 0);
      const { entries, pagination } = page(context, table, request.pagination);
      return { contracts: entries.map(({ value }) => value), pagination };
    },
  ),
  ContractsByCreator: route(
    types.QueryContractsByCreatorRequest,
    types.QueryContractsByCreatorResponse,
    (context, request) => {
      const creator = context.addresses.normalize(request.creatorAddress);
      const table = tableOf(contractsOfCreator(context, creator), 1 + keyBytes(context, creator), () => 0);
      const { entries, pagination } = page(context, table, request.pagination);
      return { contractAddresses: entries.map(({ value }) => value), pagination };
    },
  ),
  AllContractState: route(
    types.QueryAllContractStateRequest,
    types.QueryAllContractStateResponse,
    (context, request) => {
      const prefix = KEY.storage(existing(context, request.address).storageId);
      const table = { source: context.store, prefix, prefixBytes: 33 };
      const { entries, pagination } = page(context, table, request.pagination);
      const models = entries.map(({ key, value }) => ({ key: toArray(key), value: toArray(value) }));
      return { models, pagination };
    },
  ),
  RawContractState: route(
    types.QueryRawContractStateRequest,
    types.QueryRawContractStateResponse,
    (context, { address, queryData }) => {
      const storage = new ContractStorage(context, existing(context, address).storageId);
      return { data: toArray((queryData.length > 0 && storage.get(fromArray(queryData))) || "") };
    },
  ),
  SmartContractState: route(
    types.QuerySmartContractStateRequest,
    types.QuerySmartContractStateResponse,
    (context, { address, queryData }, caller) => {
      const msg = fromArray(queryData);
      if (!isJson(msg)) throw fail.status("InvalidArgument", "invalid query data");
      return { data: toArray(querySmart(context, caller, context.addresses.normalize(address), msg)) };
    },
  ),
  Code: route(types.QueryCodeRequest, types.QueryCodeResponse, (context, request) => {
    const codeId = codeIdOf(request);
    // wasmd reads the record once for itself and once for the Wasm.
    const info = codeInfo(codeId, codeAt(context, codeId));
    return { codeInfo: info, data: wasmOf(context, codeAt(context, codeId)) };
  }),
  CodeInfo: route(types.QueryCodeInfoRequest, types.QueryCodeInfoResponse, (context, request) => {
    const codeId = codeIdOf(request);
    const { dataHash, ...info } = codeInfo(codeId, codeAt(context, codeId));
    return { ...info, checksum: dataHash };
  }),
  Codes: route(types.QueryCodesRequest, types.QueryCodesResponse, (context, request) => {
    const rows = allCodes(context).map((code): [Bytes, Bytes] => [uint64(code.id), JSON.stringify(code)]);
    const table = tableOf(rows, 1, (code) => codeBytes(JSON.parse(code)));
    const { entries, pagination } = page(context, table, request.pagination);
    return {
      codeInfos: entries.map(({ key, value }) => codeInfo(toNumber(key), JSON.parse(value))),
      pagination,
    };
  }),
  PinnedCodes: route(types.QueryPinnedCodesRequest, types.QueryPinnedCodesResponse, (context, request) => ({
    codeIds: [],
    pagination: page(context, tableOf([], 1, undefined), request.pagination).pagination,
  })),
  Params: route(types.QueryParamsRequest, types.QueryParamsResponse, (context) => {
    chargeParamsRead(context);
    const codeUploadAccess = EVERYBODY as AccessConfig;
    return { params: { codeUploadAccess, instantiateDefaultPermission: codeUploadAccess.permission } };
  }),
  WasmLimitsConfig: route(types.QueryWasmLimitsConfigRequest, types.QueryWasmLimitsConfigResponse, () => ({
    config: "{}",
  })),
  BuildAddress: route(types.QueryBuildAddressRequest, types.QueryBuildAddressResponse, (context, request) => {
    const { addresses, gas } = context;
    gas.consume(10, "build address");
    const checksum = hexIn("code hash", request.codeHash);
    if (checksum.length !== 32) throw fail.unregistered("invalid code hash: it must have 32 bytes");
    const creator = within("invalid creator address", () => addresses.normalize(request.creatorAddress));
    const [salt, msg] = [hexIn("salt", request.salt), fromArray(request.initArgs)];
    if (salt === "") throw fail.status("InvalidArgument", "empty salt");
    if (msg !== "" && !isJson(msg)) throw fail.invalid();
    return { address: addresses.ofSalt(checksum, creator, salt, msg) };
  }),
};
