import { toBase64, toHex, uint64 } from "../vm/bytes";
import { checkArguments } from "./argument-rules";
import { findAccount, moduleAt, moduleNumber } from "./bank/accounts";
import { sha256 } from "./bank/addresses";
import { getAllBalances, getBalance, getSupply } from "./bank/bank";
import { checkDenom } from "./bank/coins";
import { getDenomMetadata } from "./bank/metadata";
import type { Ledger } from "./blocks/ledger";
import { search } from "./blocks/search";
import { ChainError, fail, within } from "./errors";
import { KEY } from "./store/keys";
import type { Context } from "./tx/context";
import { isInHook } from "./tx/module-hook";
import type {
  Account,
  Block,
  Coin,
  DenomMetadata,
  IndexedTx,
  SearchTxQuery,
  SequenceResponse,
} from "./types";

export const checkedAddress = ({ addresses }: Pick<Context, "addresses">, address: string): string =>
  within(`address ${JSON.stringify(address)}`, () => addresses.normalize(address));

function accountAt(context: Context, address: string): Account | null {
  const account = findAccount(context, address);
  const module = moduleAt(context.addresses, address);
  if (module) {
    // Only here can a module send, as it does for `sudo`. `broadcastTx` then expects its sequence.
    return {
      address,
      pubkey: null,
      accountNumber: BigInt(moduleNumber(module)),
      sequence: account?.sequence ?? 0,
    };
  }
  if (!account) return null;
  const { number, sequence } = account;
  const key = context.store.get(KEY.publicKey(address)) ?? (sequence > 0 ? "\0".repeat(33) : undefined);
  const pubkey = key ? { type: "tendermint/PubKeySecp256k1", value: toBase64(key) } : null;
  return { address, pubkey, accountNumber: BigInt(number), sequence };
}

/** The base of `Chain`: the methods of CosmJS's `CosmWasmClient` that read blocks, accounts and coins. */
export class ChainReader {
  /** For our own commands: why the chain on disk must not be used any more. Every call then fails with that. */
  protected whyGone: (() => string | undefined) | undefined;

  protected constructor(private readonly ownLedger: Ledger) {}

  protected get ledger(): Ledger {
    const gone = this.whyGone?.();
    if (gone) throw new Error(gone);
    return this.ledgerEvenIfGone;
  }

  protected get ledgerEvenIfGone(): Ledger {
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

  /** Null for an address that is no module's, and has neither received coins nor sent a transaction. */
  async getAccount(address: string): Promise<Account | null> {
    checkArguments("getAccount", arguments);
    return this.ledger.read((context) => accountAt(context, checkedAddress(context, address)));
  }

  async getSequence(address: string): Promise<SequenceResponse> {
    checkArguments("getSequence", arguments);
    const account = await this.getAccount(address);
    if (!account) throw new ChainError(fail.notFound(`Account '${address}' does not exist on chain`));
    return { accountNumber: account.accountNumber, sequence: account.sequence };
  }
}
