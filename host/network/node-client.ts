// CosmJS's client, with our transport under its queries and our sender under its transactions.
import { SigningCosmWasmClient, type UploadResult } from "@cosmjs/cosmwasm";
import { anyToSinglePubkey, type OfflineSigner, type Registry } from "@cosmjs/proto-signing";
import { type Account, createProtobufRpcClient, type DeliverTxResponse } from "@cosmjs/stargate";
import type { SearchTxQuery } from "@cosmjs/stargate";
import { Comet1Client, Comet38Client, Tendermint37Client } from "@cosmjs/tendermint-rpc";
import type { CometClient, RpcClient } from "@cosmjs/tendermint-rpc";
import { QueryClientImpl as BankQueries } from "cosmjs-types/cosmos/bank/v1beta1/query";
import { PageRequest } from "cosmjs-types/cosmos/base/query/v1beta1/pagination";
import { QueryClientImpl as WasmQueries } from "cosmjs-types/cosmwasm/wasm/v1/query";
import type { AccessConfig } from "cosmjs-types/cosmwasm/wasm/v1/types";
import { checkCall, optional, text } from "../chain/rules";
import type { Coin, EncodeObject, Fee, IndexedTx } from "../client/chain-client";
import type { SentTx } from "../client/errors";
import type { GasPrice } from "../client/gas-price";
import type { Method } from "./answers";
import { COSMOS_KEY_URL } from "./key-type";
import { type Finding, isWaiting, lookUp, type Wanted } from "./look-up";
import { readAccount } from "./queries";
import type { Sender } from "./sender";
import { multiplier } from "./settings";
import { feePaidBy, findInIndex, searchNewestFirst } from "./transactions";
import { type Params, pinnedToOneHeight, type Rpc, type Transport } from "./transport";

export interface Connection {
  readonly transport: Transport;
  readonly sender: Sender;
  readonly registry: Registry;
  readonly chainId: string;
  readonly cometVersion: string;
  /** The node's newest block when the client connected. */
  readonly tip: { readonly height: number; readonly timeMs: number };
  /** Only if the user has set one. */
  readonly gasMultiplier: number | undefined;
}

/** The sender signs, so CosmJS is given no key. */
const NO_SIGNER = { getAccounts: async () => [] } as unknown as OfflineSigner;

function cometOver(rpc: Rpc, version: string): CometClient {
  const client: RpcClient = {
    async execute({ id, method, params }) {
      return { jsonrpc: "2.0", id, result: await rpc.read(method as Method, params as Params) };
    },
    disconnect() {},
  };
  if (version.startsWith("1.")) return Comet1Client.create(client);
  return /^0\.3[0-7]\./.test(version) ? Tendermint37Client.create(client) : Comet38Client.create(client);
}

const queryText = (query: SearchTxQuery): string =>
  typeof query === "string"
    ? query
    : query
        .map(({ key, value }) => `${key}=${typeof value === "string" ? `'${value}'` : value}`)
        .join(" AND ");

const notFollowed = (method: string): Promise<never> =>
  Promise.reject(new Error(`${method} would send a transaction that nobody follows; use signAndBroadcast`));

/** A SigningCosmWasmClient for the nodes and gateways that people really use. `connectNode` makes one. */
export class NodeClient extends SigningCosmWasmClient {
  constructor(
    private readonly connection: Connection,
    private readonly rpc: Rpc = connection.transport,
  ) {
    super(cometOver(rpc, connection.cometVersion), NO_SIGNER, { registry: connection.registry });
  }

  /** This client's newest transaction that is known to be in a block. */
  get lastLanded(): IndexedTx | undefined {
    return this.connection.sender.lastLanded;
  }

  /** What this client's transactions have paid in all, failed ones included. */
  get feesPaid(): Coin[] {
    return this.connection.sender.feesPaid;
  }

  feeOf(tx: IndexedTx): Coin[] {
    return feePaidBy(tx);
  }

  /** This client's transactions that a node may have, and whose fate is not known yet. */
  get unsettled(): SentTx[] {
    return this.connection.sender.unsettled;
  }

  /** Calls back once, before signing, if the gas price is more than 10 times what the chain asks. */
  onOverpaying(listener: (warning: string) => void): void {
    const { prices } = this.connection.sender;
    if (prices) prices.onOverpaying = listener;
  }

  /** Reads nothing older than a block that an earlier process saw at `timeMs`, unless the chain was reset since. */
  resumeFrom(height: number, timeMs: number): void {
    const { tip, transport } = this.connection;
    // A lagging node's block is older than that sight. A first block bears the genesis time, which tells nothing.
    const wasReset = tip.height < height && (tip.timeMs > timeMs || tip.height <= 1);
    if (!wasReset) transport.requireHeight(height);
  }

  /** With `firstHeight` it needs no index. */
  lookUp(wanted: Wanted): Promise<Finding> {
    return lookUp(this.rpc, { ...wanted, hashes: wanted.hashes.map((hash) => hash.toUpperCase()) });
  }

  protected isWaiting(hashes: readonly string[]): Promise<boolean> {
    return isWaiting(this.connection.transport, hashes);
  }

  protected async refuseAbsurdPrice(): Promise<void> {
    await this.connection.sender.prices?.refuseAbsurdPrice();
  }

  protected tryFee(address: string): Promise<GasPrice> {
    return this.connection.sender.tryFee(address);
  }

  /** A client whose queries all see the block that its first one saw. Searches and sending are not held. */
  atOneHeight(): NodeClient {
    return new NodeClient(this.connection, pinnedToOneHeight(this.rpc));
  }

  /** What the next transaction would pay for a unit of gas. */
  getGasPrice(): Promise<GasPrice> {
    return this.connection.sender.gasPrice();
  }

  override async getChainId(): Promise<string> {
    return this.connection.chainId;
  }

  override async getHeight(): Promise<number> {
    const { sync_info } = await this.rpc.read("status");
    return Math.max(Number(sync_info.latest_block_height), this.connection.transport.height);
  }

  override async getAccount(address: string): Promise<Account | null> {
    const found = await readAccount(this.rpc, address);
    if (!found) return null;
    const { pubKey, accountNumber, sequence } = found;
    // Every chain's name for an Ethereum key stands for the same message, and CosmJS knows one of them.
    const typeUrl = pubKey?.typeUrl.replace(/.*\.ethsecp256k1\./, "/cosmos.evm.crypto.v1.ethsecp256k1.");
    const isSingle = typeUrl === COSMOS_KEY_URL || typeUrl?.includes("ethsecp256k1");
    if (pubKey && !isSingle) return super.getAccount(address);
    const pubkey = pubKey ? anyToSinglePubkey({ typeUrl: typeUrl!, value: pubKey.value }) : null;
    return { address: found.address, pubkey, accountNumber, sequence: Number(sequence) };
  }

  /** Null means that the node's index lacks it. Without an index this throws. */
  override async getTx(hash: string): Promise<IndexedTx | null> {
    return (await findInIndex(this.rpc, hash.toUpperCase())) ?? null;
  }

  /** Oldest first. */
  override async searchTx(query: SearchTxQuery): Promise<IndexedTx[]> {
    const found: IndexedTx[] = [];
    for await (const tx of searchNewestFirst(this.rpc, queryText(query))) found.push(tx);
    return found.reverse();
  }

  /** Downloads little more than is taken from it. `expectedCount` sizes the first page. */
  searchTxNewestFirst(query: SearchTxQuery, expectedCount?: number): AsyncIterable<IndexedTx> {
    return searchNewestFirst(this.rpc, queryText(query), expectedCount);
  }

  async getAllBalances(address: string): Promise<readonly Coin[]> {
    const queries = this.atOneHeight().forceGetQueryClient();
    const bank = new BankQueries(createProtobufRpcClient(queries));
    const coins: Coin[] = [];
    let key: Uint8Array | undefined;
    do {
      const pagination = PageRequest.fromPartial({ key });
      const page = await bank.AllBalances({ address, pagination, resolveDenom: false });
      coins.push(...page.balances);
      key = page.pagination?.nextKey;
    } while (key?.length);
    return coins;
  }

  getSupply(denom: string): Promise<Coin> {
    return this.forceGetQueryClient().bank.supplyOf(denom);
  }

  /** CosmJS asks first whether the contract exists, which the node checks anyway. */
  override async queryContractRaw(address: string, key: Uint8Array): Promise<Uint8Array | null> {
    return (await this.forceGetQueryClient().wasm.queryContractRaw(address, key)).data ?? null;
  }

  /** A smart query as bytes both ways, so that no integer passes through a float. */
  async queryContractBytes(address: string, queryData: Uint8Array): Promise<Uint8Array> {
    const queries = new WasmQueries(createProtobufRpcClient(this.forceGetQueryClient()));
    return (await queries.SmartContractState({ address, queryData })).data;
  }

  override async simulate(sender: string, messages: readonly EncodeObject[], memo?: string): Promise<number> {
    return (await this.connection.sender.simulate(sender, { messages, memo: memo ?? "" })).gasUsed;
  }

  /** For "auto" CosmJS would use a multiplier of its own. */
  override upload(
    sender: string,
    wasm: Uint8Array,
    fee: Fee,
    memo?: string,
    permission?: AccessConfig,
  ): Promise<UploadResult> {
    return super.upload(
      sender,
      wasm,
      (fee === "auto" && this.connection.gasMultiplier) || fee,
      memo,
      permission,
    );
  }

  /** Every other method that sends ends here. */
  override async signAndBroadcast(
    sender: string,
    messages: readonly EncodeObject[],
    fee: Fee,
    memo = "",
    timeoutHeight?: bigint,
  ): Promise<DeliverTxResponse> {
    const factor = fee === "auto" || (fee && typeof fee === "object") ? 1 : fee;
    checkCall("signAndBroadcast", [factor, memo], { fee: multiplier, memo: optional(text) });
    const tx = await this.connection.sender.send(sender, { messages, memo, timeoutHeight }, fee);
    const { hash, height, txIndex, code, events, msgResponses, gasUsed, gasWanted } = tx;
    // CosmJS throws on the log of a success unless it is of one form. The events say the same.
    const rawLog = code === 0 ? "" : tx.rawLog;
    return { transactionHash: hash, height, txIndex, code, events, msgResponses, gasUsed, gasWanted, rawLog };
  }

  override sign(): Promise<never> {
    return notFollowed("sign");
  }

  override broadcastTx(): Promise<never> {
    return notFollowed("broadcastTx");
  }

  override broadcastTxSync(): Promise<never> {
    return notFollowed("broadcastTxSync");
  }

  override signAndBroadcastSync(): Promise<never> {
    return notFollowed("signAndBroadcastSync");
  }
}
