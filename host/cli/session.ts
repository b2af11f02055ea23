import { Chain, type ChainOptions } from "../chain";
import { addressPrefix } from "../client/asset";
import type { ChainClient } from "../client/chain-client";
import { unlessRefused } from "../client/errors";
import { type GasPrice, parseGasPrice } from "../client/gas-price";
import { Currencies } from "../market/currencies";
import type { Currency } from "../market/currency";
import type { KeyType } from "../network/key-type";
import type { NodeClient } from "../network/node-client";
import { COINS, FIRST_ACCOUNTS, fundOnce, nodeIdOf, openStoredChain } from "./embedded-chain";
import { LastHeight } from "./last-height";
import { Names } from "./names";
import { type NodeOptions, refuseWithoutNode, settingsOf, withRegistry } from "./node-settings";

/** The program's own options, which every command takes. */
export interface SessionOptions extends NodeOptions {
  /** Without it, the embedded chain and the names last only as long as the session. */
  readonly home?: string;
  readonly from?: string;
  readonly contract?: string;
  /** For the embedded chain. */
  readonly chainOptions?: ChainOptions;
}

/** An open chain, and the names that people use for what is on it. */
export abstract class Session {
  readonly currencies: Currencies;
  readonly gasPrice: GasPrice | undefined;

  constructor(
    readonly chain: ChainClient & Pick<Chain, "getAllBalances">,
    readonly options: SessionOptions,
    readonly names: Names,
    coins: readonly Currency[],
    listed: readonly Currency[] = [],
  ) {
    this.currencies = new Currencies(chain, {
      currencies: () => [...coins, ...names.list("asset")],
      listed,
      pairs: () => names.list("pair"),
      isInCirculation: (denom) => this.isInCirculation(denom),
    });
    this.gasPrice = options.gasPrice === undefined ? undefined : parseGasPrice(options.gasPrice);
  }

  /** Who signs. `usualAccount` stands in on the embedded chain when --from is not given. */
  abstract sender(usualAccount?: string): string;

  /** The accounts that this session can sign for. */
  abstract ownAccounts(): string[];

  /** The names that `address` takes. */
  abstract accounts(): string[];

  /** The address of an account's name, or an address itself. */
  abstract address(nameOrAddress: string): string;

  /** An account's name, or else its address. */
  abstract nameOf(address: string): string;

  /** Whether there are any coins of this denom to be had. */
  abstract isInCirculation(denom: string): Promise<boolean>;

  abstract close(): Promise<void>;
}

/** An account that `fund` made keeps its name. */
function keyedAddress(names: Names, text: string): string | undefined {
  if (names.list("account").some(({ name }) => name === text)) return undefined;
  return names.list("keyed").find(({ name }) => name === text)?.address;
}

export class EmbeddedSession extends Session {
  declare readonly chain: Chain;

  static async open(options: SessionOptions): Promise<EmbeddedSession> {
    const chain =
      options.home === undefined
        ? new Chain(options.chainOptions)
        : await openStoredChain(options.home, options.chainOptions);
    try {
      const session = new EmbeddedSession(chain, options, new Names(options.home, "embedded"), COINS);
      for (const name of FIRST_ACCOUNTS) await session.addAccount(name);
      return session;
    } catch (error) {
      await chain.close();
      throw error;
    }
  }

  /** The same session, but closing it closes nothing. */
  borrowed(): EmbeddedSession {
    return Object.assign(new EmbeddedSession(this.chain, this.options, this.names, COINS), {
      close: async () => {},
    });
  }

  /** Deploys what nobody asked for by name, and mints the test tokens. */
  get faucet(): string {
    return this.chain.address("limitbook faucet");
  }

  accounts(): string[] {
    return [...new Set([...this.names.list("account"), ...this.names.list("keyed")].map(({ name }) => name))];
  }

  /** Gives `address` the name `wanted`, or another if that means something else here. Returns the name. */
  nameKeyed(wanted: string, address: string): string {
    for (let attempt = 0; ; attempt++) {
      const name = attempt === 0 ? wanted : `${wanted}-node${attempt === 1 ? "" : attempt}`;
      if (!this.accounts().includes(name)) this.names.add("keyed", { name, address });
      if (this.address(name) === address) return name;
    }
  }

  /** Funds it with the built-in coins, unless it exists. */
  async addAccount(name: string): Promise<void> {
    if (this.accounts().includes(name)) return;
    if (!/^[a-z][\w-]{0,31}$/i.test(name)) {
      throw new Error(
        `${JSON.stringify(name)} cannot name an account: use up to 32 letters, digits, _ and -`,
      );
    }
    await fundOnce(this.chain, name);
    this.names.add("account", { name });
  }

  sender(usualAccount = "maker"): string {
    return this.address(this.options.from ?? usualAccount);
  }

  ownAccounts(): string[] {
    const { from = "" } = this.options;
    const names = [...this.accounts(), ...(addressPrefix(from) ? [from] : [])];
    return [...new Set(names.map((name) => this.address(name)))];
  }

  address(text: string): string {
    if (addressPrefix(text)) return text.toLowerCase();
    if (this.accounts().includes(text)) return keyedAddress(this.names, text) ?? this.chain.address(text);
    throw new Error(
      `${JSON.stringify(text)} is not an address or an account (${this.accounts().join(", ")}); ` +
        '"limitbook fund NAME" makes one',
    );
  }

  nameOf(address: string): string {
    return this.accounts().find((name) => this.address(name) === address) ?? address;
  }

  async isInCirculation(denom: string): Promise<boolean> {
    if (this.names.list("denom").some((minted) => minted.denom === denom)) return true;
    const contracts = [...this.names.list("contract"), ...this.names.list("pool")].map(
      ({ address }) => address,
    );
    const holders = [
      ...this.ownAccounts(),
      ...contracts,
      ...(this.options.contract ? [this.options.contract] : []),
    ];
    const balances = await Promise.all(
      holders.map((holder) => unlessRefused(this.chain.getBalance(holder, denom))),
    );
    return balances.some((balance) => balance !== undefined && balance.amount !== "0");
  }

  close(): Promise<void> {
    return this.chain.close();
  }
}

/** Any other failure comes up again with the request that it matters to. */
function explainPrefix(error: Error): void {
  const prefix = /expected '?(\w+)'?,? got '?\w/.exec(error.message)?.[1];
  if (prefix) throw new Error(`this chain's addresses begin with ${prefix}; give --prefix ${prefix}`);
}

/** The embedded chain's names, if the node serves this home's. A chain id cannot tell: most homes have the same. */
async function namesIfOwnNode(client: NodeClient, home: string | undefined): Promise<Names | undefined> {
  const names = new Names(home, "embedded");
  // A home that was never served has no node, and nobody need be asked.
  const ownId = names.list("keyed").length > 0 && nodeIdOf(home);
  if (!ownId) return undefined;
  const { node_info } = await client["rpc"].read("status");
  return (node_info as { id?: unknown }).id === ownId ? names : undefined;
}

export class NodeSession extends Session {
  declare readonly chain: NodeClient;
  /** Of the mnemonic, as the chain has settled it. */
  keyType: KeyType | undefined;
  /** About its gas price, for a result under --json. */
  readonly warnings: string[] = [];
  private signer: string | undefined;
  private lastHeight: LastHeight | undefined;

  static async open(given: SessionOptions): Promise<NodeSession> {
    const { assets, ...options } = withRegistry(given);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- CosmJS would slow every other command's start
    const { connectNode } = require("../network/connect") as typeof import("../network/connect");
    const { client, address, keyType } = await connectNode(settingsOf(options));
    const chainId = await client.getChainId();
    const ownNames = await namesIfOwnNode(client, options.home);
    const names = ownNames ?? new Names(options.home, `node ${chainId}`);
    const session = new NodeSession(client, options, names, ownNames ? COINS : [], assets);
    [session.signer, session.keyType] = [address, keyType];
    if (options.home !== undefined) session.lastHeight = new LastHeight(options.home, options.node!, chainId);
    const seen = session.lastHeight?.read();
    if (seen) client.resumeFrom(seen.height, seen.timeMs);
    if (address) await client.getAccount(address).catch(explainPrefix);
    return session;
  }

  sender(): string {
    if (!this.signer) throw new Error("no account: set LIMITBOOK_MNEMONIC, or give --mnemonic-file");
    const { from = this.signer } = this.options;
    if ((keyedAddress(this.names, from) ?? from) !== this.signer)
      throw new Error(`--from is ${from}, but the mnemonic signs for ${this.signer}`);
    return this.signer;
  }

  ownAccounts(): string[] {
    return this.signer ? [this.signer] : [];
  }

  accounts(): string[] {
    const names = new Set(this.names.list("keyed").map(({ name }) => name));
    return [...names].filter((name) => keyedAddress(this.names, name));
  }

  address(text: string): string {
    if (addressPrefix(text)) return text.toLowerCase();
    const address = keyedAddress(this.names, text);
    if (address) return address;
    const names = this.accounts();
    throw new Error(
      names.length > 0
        ? `${JSON.stringify(text)} is not an address or an account of the node (${names.join(", ")})`
        : `${JSON.stringify(text)} is not an address; accounts have names only on the embedded chain`,
    );
  }

  nameOf(address: string): string {
    return address;
  }

  async isInCirculation(denom: string): Promise<boolean> {
    // A chain refuses a denom that its rules do not allow.
    return ((await unlessRefused(this.chain.getSupply(denom)))?.amount ?? "0") !== "0";
  }

  async close(): Promise<void> {
    const { lastLanded } = this.chain;
    if (lastLanded) this.lastHeight?.write(lastLanded.height);
    this.chain.disconnect();
  }
}

export async function openSession(options: SessionOptions): Promise<Session> {
  if (options.node) return NodeSession.open(options);
  refuseWithoutNode(options);
  return EmbeddedSession.open(options);
}

/** For what no node can do. */
export function requireEmbedded(session: Session, what: string): EmbeddedSession {
  if (session instanceof EmbeddedSession) return session;
  throw new Error(`${what} works only on the embedded chain, not with --node`);
}
