import { isEthereumSecp256k1Account } from "@cosmjs/amino";
import { wasmTypes } from "@cosmjs/cosmwasm";
import { type OfflineDirectSigner, Registry } from "@cosmjs/proto-signing";
import { defaultRegistryTypes } from "@cosmjs/stargate";
import { unlessRefused } from "../client/errors";
import { COSMOS_KEY_URL, ethereumKeyUrl, type KeyType, suggestsEthereum } from "./key-type";
import { keyOf } from "./keys";
import { NodeClient } from "./node-client";
import { readKeyTypes } from "./queries";
import { Sender } from "./sender";
import { checkSettings, type NodeSettings } from "./settings";
import { Signing } from "./signing";
import { Transport } from "./transport";

export interface NodeConnection {
  readonly client: NodeClient;
  /** The mnemonic's account, or the signer's first. */
  readonly address?: string;
  readonly keyType?: KeyType;
}

/** The chain is asked only if the answer matters. A failure to ask is thrown, since it would change the address. */
async function askEthereumKeyUrl(transport: Transport, prefix: string): Promise<string | undefined> {
  return ethereumKeyUrl(prefix, await unlessRefused(readKeyTypes(transport)));
}

export async function connectNode(given: NodeSettings): Promise<NodeConnection> {
  const settings = checkSettings(given);
  const { prefix, hdPath } = settings;
  const keyWith = async (keyType: KeyType): Promise<OfflineDirectSigner | undefined> =>
    given.mnemonic === undefined ? given.signer : keyOf(given.mnemonic, { prefix, hdPath, keyType });
  let signer = await keyWith(settings.keyType ?? (suggestsEthereum(prefix, hdPath) ? "ethereum" : "cosmos"));

  const transport = new Transport(settings.url, settings);
  const { node_info, sync_info } = await transport.read("status");
  const { network: chainId, version: cometVersion } = node_info;
  const tip = {
    height: Number(sync_info.latest_block_height),
    timeMs: Date.parse(sync_info.latest_block_time ?? ""),
  };
  if (settings.chainId !== undefined && chainId !== settings.chainId) {
    throw new Error(
      `the node at ${new URL(settings.url).origin} is on ${chainId}, not on ${settings.chainId}`,
    );
  }

  const ethereumAccount = (await signer?.getAccounts())?.find(isEthereumSecp256k1Account);
  const ethereumUrl =
    ethereumAccount && (await askEthereumKeyUrl(transport, ethereumAccount.address.replace(/1[^1]*$/, "")));
  if (ethereumAccount && !ethereumUrl) {
    if (settings.keyType || given.signer) throw new Error(`the chain ${chainId} takes no Ethereum keys`);
    signer = await keyWith("cosmos");
  }
  const accounts = ((await signer?.getAccounts()) ?? []).map((account) => ({
    ...account,
    keyUrl: isEthereumSecp256k1Account(account) ? ethereumUrl! : COSMOS_KEY_URL,
  }));

  const registry = new Registry([...defaultRegistryTypes, ...wasmTypes]);
  const sender = new Sender(transport, new Signing(registry, chainId, signer, accounts), settings);
  const { gasMultiplier } = given;
  const client = new NodeClient({ transport, sender, registry, chainId, cometVersion, gasMultiplier, tip });
  const [first] = accounts;
  if (!first) return { client };
  return { client, address: first.address, keyType: first.keyUrl === COSMOS_KEY_URL ? "cosmos" : "ethereum" };
}
