import { Chain } from "../../chain";
import { addressPrefix } from "../../client/asset";
import { unlessRefused } from "../../client/errors";
import { COINS, FIRST_ACCOUNTS, fundOnce, openStoredChain } from "../embedded-chain";
import { Names } from "../names";
import { keyedAddress, Session, type SessionOptions } from "./base";

export class EmbeddedSession extends Session {
  declare readonly chain: Chain;
  /** Told before an account stands in because --from is not given. It may refuse. */
  onUsualAccount: ((name: string) => void) | undefined;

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

  /** Once its home has been removed or replaced. */
  whyGone(): string | undefined {
    return this.chain["whyGone"]?.();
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
    if (this.options.from === undefined) this.onUsualAccount?.(usualAccount);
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
