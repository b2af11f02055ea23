import { addressPrefix } from "../../client/asset";
import { unlessRefused } from "../../client/errors";
import type { KeyType } from "../../network/key-type";
import type { NodeClient } from "../../network/node-client";
import { COINS, nodeIdOf } from "../embedded-chain";
import { LastHeight } from "../last-height";
import { Names } from "../names";
import { settingsOf, withRegistry } from "../node-settings";
import { keyedAddress, Session, type SessionOptions } from "./base";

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
  private signer: string | undefined;
  private lastHeight: LastHeight | undefined;

  static async open(given: SessionOptions): Promise<NodeSession> {
    const { assets, ...options } = withRegistry(given);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- CosmJS would slow every other command's start
    const { connectNode } = require("../../network/connect") as typeof import("../../network/connect");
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
