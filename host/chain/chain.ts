import { existsSync } from "node:fs";
import { join } from "node:path";
import { checkArguments } from "./argument-rules";
import { mint } from "./bank/bank";
import { checkCoins } from "./bank/coins";
import { setDenomMetadata } from "./bank/metadata";
import { BLOCK_MS } from "./blocks/history";
import { Ledger } from "./blocks/ledger";
import { checkWhole } from "./blocks/ledger-options";
import { contractAt } from "./chain-contracts";
import { checkedAddress } from "./chain-reader";
import { ChainSigner } from "./chain-signer";
import { KEY } from "./store/keys";
import { entries, type Restore } from "./store/store";
import { fromHex } from "./tx/arguments";
import { contractJson } from "./tx/messages";
import type {
  ChainOptions,
  Coin,
  DenomMetadata,
  JsonObject,
  Snapshot,
  StorageEntry,
  TxResult,
} from "./types";

/** How `Chain.open` passes its directory to the constructor. */
const DIRECTORY = Symbol("directory");

const holdsChain = (directory: string): boolean => existsSync(join(directory, "chain.mdb"));

/**
 * A CosmWasm chain in this process, with the methods of CosmJS's `SigningCosmWasmClient`. It checks no
 * signatures, so any address can send. Each transaction is a block; one that fails throws a `ChainError`.
 */
export class Chain extends ChainSigner {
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
    const inHome = join(directory, "chain");
    if (holdsChain(inHome) && !holdsChain(directory))
      throw new Error(`${directory} is not a Limitbook chain, but holds one, as a home does; open ${inHome}`);
    return new Chain({ ...options, [DIRECTORY]: directory } as ChainOptions);
  }

  async close(): Promise<void> {
    await this.ledgerEvenIfGone.close();
  }

  /** Calls the contract's `sudo`, in a free transaction from the governance module's address. */
  async sudo(contractAddress: string, msg: JsonObject): Promise<TxResult> {
    checkArguments("sudo", arguments);
    const authority = this.ledger.addresses.ofModule("gov");
    return this.send(authority, [{ kind: "sudo", contract: contractAddress, msg: contractJson(msg) }]);
  }

  /** Makes new coins. This and the other methods below are not transactions. */
  async mint(address: string, coins: readonly Coin[]): Promise<void> {
    checkArguments("mint", arguments);
    this.ledger.edit((context) => {
      for (const coin of coins) checkCoins([coin]);
      mint(context, checkedAddress(context, address), coins);
    });
  }

  /** Sets what the bank says of the denom `metadata.base`. */
  async setDenomMetadata(metadata: DenomMetadata): Promise<void> {
    checkArguments("setDenomMetadata", arguments);
    this.ledger.edit((context) => setDenomMetadata(context, metadata));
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
}
