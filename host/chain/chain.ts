import { gzipSync } from "node:zlib";
import { type Bytes, fromArray } from "../vm/bytes";
import { checkArguments } from "./argument-rules";
import { fromHex, toMessages, toTransaction } from "./tx/arguments";
import { mint } from "./bank/bank";
import { ChainReader, checkedAddress, contractAt } from "./chain-reader";
import { checkCoins } from "./bank/coins";
import { ChainError, fail } from "./errors";
import { BLOCK_MS } from "./blocks/history";
import { KEY } from "./store/keys";
import { checkWhole, Ledger } from "./blocks/ledger";
import { contractJson, MAX_WASM_BYTES, type Message } from "./tx/messages";
import { succeeded, toDeliverTxResponse, toResult } from "./tx/results";
import { entries, type Restore } from "./store/store";
import type { ChainOptions, Coin, EncodeObject, ExecuteInstruction, Fee, InstantiateOptions } from "./types";
import type { InstantiateResult, JsonObject, DeliverTxResponse, Snapshot, StorageEntry } from "./types";
import type { TxResult, UploadResult } from "./types";
import { isGzip } from "./wasm/upload";

/** How `Chain.open` passes its directory to the constructor. */
const DIRECTORY = Symbol("directory");

/**
 * A CosmWasm chain in this process, with the methods of CosmJS's `SigningCosmWasmClient`. It checks no
 * signatures, so any address can send. Each transaction is a block; one that fails throws a `ChainError`.
 */
export class Chain extends ChainReader {
  private readonly snapshots = new WeakMap<Snapshot, Restore>();

  /** A chain in memory. Its time starts at 2030-01-01 and moves a second a block. */
  constructor(options: ChainOptions = {}) {
    checkArguments("Chain", arguments);
    super(new Ledger(options, (options as { [DIRECTORY]?: string })[DIRECTORY]));
    for (const address of options.blockedAddresses ?? []) this.block(address, true);
  }

  /** Opens the chain in `directory`, or makes one there. Its time follows the wall clock. */
  static async open(directory: string, options: ChainOptions = {}): Promise<Chain> {
    checkArguments("open", arguments);
    if (typeof directory !== "string") throw new TypeError(`the directory must be a path, not ${directory}`);
    return new Chain({ ...options, [DIRECTORY]: directory } as ChainOptions);
  }

  async close(): Promise<void> {
    await this.ledger.close();
  }

  /** Takes a Wasm file, plain or gzipped. */
  async upload(sender: string, wasmCode: Uint8Array, fee?: Fee, memo?: string): Promise<UploadResult> {
    checkArguments("upload", arguments);
    if (wasmCode.length > MAX_WASM_BYTES) {
      throw new ChainError(
        fail.upload(`the code has ${wasmCode.length} bytes; the limit is ${MAX_WASM_BYTES}`),
      );
    }
    const file = fromArray(wasmCode);
    const wasm = isGzip(file) ? file : fromArray(gzipSync(wasmCode));
    const result = this.send(sender, [{ kind: "upload", wasm }], fee, memo);
    const [checksum, codeId] = result.events.find(({ type }) => type === "store_code")!.attributes;
    const sizes = { originalSize: wasmCode.length, compressedSize: wasm.length };
    return { ...result, ...sizes, checksum: checksum.value, codeId: Number(codeId.value) };
  }

  async instantiate(
    sender: string,
    codeId: number,
    msg: JsonObject,
    label: string,
    fee?: Fee,
    options?: InstantiateOptions,
  ): Promise<InstantiateResult> {
    checkArguments("instantiate", arguments);
    return this.create(sender, { codeId, msg: contractJson(msg), label, salt: undefined }, fee, options);
  }

  async instantiate2(
    sender: string,
    codeId: number,
    salt: Uint8Array,
    msg: JsonObject,
    label: string,
    fee?: Fee,
    options?: InstantiateOptions,
  ): Promise<InstantiateResult> {
    checkArguments("instantiate2", arguments);
    return this.create(
      sender,
      { codeId, msg: contractJson(msg), label, salt: fromArray(salt) },
      fee,
      options,
    );
  }

  /** A `msg` given as a `Uint8Array` is sent byte for byte. */
  async execute(
    sender: string,
    contractAddress: string,
    msg: JsonObject,
    fee?: Fee,
    memo?: string,
    funds: readonly Coin[] = [],
  ): Promise<TxResult> {
    checkArguments("execute", arguments);
    return this.send(
      sender,
      [{ kind: "execute", contract: contractAddress, msg: contractJson(msg), funds }],
      fee,
      memo,
    );
  }

  async executeMultiple(
    sender: string,
    instructions: readonly ExecuteInstruction[],
    fee?: Fee,
    memo?: string,
  ): Promise<TxResult> {
    checkArguments("executeMultiple", arguments);
    const messages = instructions.map(({ contractAddress, msg, funds = [] }): Message => ({
      kind: "execute",
      contract: contractAddress,
      msg: contractJson(msg),
      funds,
    }));
    return this.send(sender, messages, fee, memo);
  }

  async migrate(
    sender: string,
    contractAddress: string,
    codeId: number,
    msg: JsonObject,
    fee?: Fee,
    memo?: string,
  ): Promise<TxResult> {
    checkArguments("migrate", arguments);
    return this.send(
      sender,
      [{ kind: "migrate", contract: contractAddress, codeId, msg: contractJson(msg) }],
      fee,
      memo,
    );
  }

  async updateAdmin(
    sender: string,
    contractAddress: string,
    newAdmin: string,
    fee?: Fee,
    memo?: string,
  ): Promise<TxResult> {
    checkArguments("updateAdmin", arguments);
    return this.send(
      sender,
      [{ kind: "admin", contract: contractAddress, admin: newAdmin ?? "" }],
      fee,
      memo,
    );
  }

  async clearAdmin(sender: string, contractAddress: string, fee?: Fee, memo?: string): Promise<TxResult> {
    checkArguments("clearAdmin", arguments);
    return this.send(sender, [{ kind: "admin", contract: contractAddress, admin: undefined }], fee, memo);
  }

  async sendTokens(
    sender: string,
    recipient: string,
    amount: readonly Coin[],
    fee?: Fee,
    memo?: string,
  ): Promise<DeliverTxResponse> {
    checkArguments("sendTokens", arguments);
    const tx = toTransaction(this.ledger, sender, [{ kind: "send", recipient, funds: amount }], fee, memo);
    return toDeliverTxResponse(succeeded(this.ledger.deliver(tx)));
  }

  /** As in CosmJS, a transaction that fails in its block does not throw here: look at `code`. */
  async signAndBroadcast(
    sender: string,
    messages: readonly EncodeObject[],
    fee?: Fee,
    memo?: string,
    timeoutHeight = 0n,
  ): Promise<DeliverTxResponse> {
    checkArguments("signAndBroadcast", arguments);
    const tx = toTransaction(this.ledger, sender, toMessages(messages), fee, memo);
    return toDeliverTxResponse(this.ledger.deliver({ ...tx, timeoutHeight: Number(timeoutHeight) }));
  }

  /** The gas that a node would estimate. It leaves out what paying a fee costs. */
  async simulate(sender: string, messages: readonly EncodeObject[], memo?: string): Promise<number> {
    checkArguments("simulate", arguments);
    const tx = toTransaction(this.ledger, sender, toMessages(messages), undefined, memo);
    return this.ledger.simulate({ ...tx, isSimulation: true });
  }

  /** Makes new coins. This and the other methods below are not transactions. */
  async mint(address: string, coins: readonly Coin[]): Promise<void> {
    checkArguments("mint", arguments);
    this.ledger.edit((context) => {
      for (const coin of coins) checkCoins([coin]);
      mint(context, checkedAddress(context, address), coins);
    });
  }

  /** Makes every transfer of coins to `address` fail, or lets them pass again. */
  async setBlocked(address: string, blocked = true): Promise<void> {
    checkArguments("setBlocked", arguments);
    this.block(address, blocked);
  }

  /** Adds empty blocks, a second apart. */
  async advanceBlocks(count: number): Promise<void> {
    checkArguments("advanceBlocks", arguments);
    this.ledger.advance(checkWhole("the count of blocks", count, 1, 1e10), count * BLOCK_MS);
  }

  /** Adds one empty block, this much later. */
  async advanceTime(seconds: number): Promise<void> {
    checkArguments("advanceTime", arguments);
    this.ledger.advance(1, checkWhole("the seconds", seconds, 0, 1e10) * 1_000);
  }

  /** Takes constant time, and copies nothing. */
  async snapshot(): Promise<Snapshot> {
    const snapshot = { height: this.ledger.read(({ height }) => height) };
    this.snapshots.set(snapshot, this.ledger.snapshot());
    return snapshot;
  }

  /** Puts back state, blocks and time. Snapshots can be restored in any order, and more than once. */
  async restore(snapshot: Snapshot): Promise<void> {
    const restore = this.snapshots.get(snapshot);
    if (!restore) throw new Error("the snapshot was not taken of this chain");
    restore();
  }

  /** Replaces a contract's whole storage with what `dumpStorage` gave. */
  async loadStorage(address: string, storage: readonly StorageEntry[]): Promise<void> {
    checkArguments("loadStorage", arguments);
    this.ledger.edit((context) => {
      const prefix = KEY.storage(contractAt(context, address).storageId);
      for (const { key } of entries(context.store, prefix)) context.store.delete(key);
      for (const { key, value } of storage) context.store.set(prefix + fromHex(key), fromHex(value));
    });
  }

  private block(address: string, blocked: boolean): void {
    this.ledger.edit((context) => {
      const key = KEY.blocked(checkedAddress(context, address));
      if (blocked) context.store.set(key, "");
      else context.store.delete(key);
    });
  }

  private create(
    sender: string,
    what: { codeId: number; msg: Bytes; label: string; salt: Bytes | undefined },
    fee: Fee | undefined,
    { funds = [], admin = "", memo }: InstantiateOptions = {},
  ): InstantiateResult {
    const result = this.send(sender, [{ kind: "instantiate", ...what, funds, admin }], fee, memo);
    return { ...result, contractAddress: result.trace[0].target };
  }

  private send(sender: string, messages: Message[], fee?: Fee, memo?: string): TxResult {
    return toResult(succeeded(this.ledger.deliver(toTransaction(this.ledger, sender, messages, fee, memo))));
  }
}
