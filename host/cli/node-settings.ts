// From the command's options to the settings of a node's client. It loads no CosmJS.
import { basename } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import { readUserText } from "../board/user-file";
import { findChain, type KnownChain } from "../network/chains";
import { KEY_TYPES, type KeyType } from "../network/key-type";
import type { NodeSettings } from "../network/settings";

export interface NodeOptions {
  readonly node?: string;
  readonly chain?: string;
  readonly chainId?: string;
  readonly prefix?: string;
  readonly gasPrice?: string;
  readonly maxGasPrice?: string;
  readonly gasMultiplier?: number;
  readonly spareFills?: number;
  readonly mnemonicFile?: string;
  readonly hdPath?: string;
  readonly keyType?: KeyType;
  /** No flag sets these. */
  readonly patience?: Pick<NodeSettings, "retryTimeoutMs" | "confirmTimeoutMs">;
}

const MAX_MNEMONIC_FILE_BYTES = 4_096;

export const programOption = (flags: string, description: string, variable: string): Option =>
  new Option(flags, description).env(`LIMITBOOK_${variable}`);

const numberFrom =
  (form: RegExp, least: number, most: number, example: string) =>
  (text: string): number => {
    if (form.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a number from ${least} to ${most}, such as ${example}.`);
  };

export const nodeOptions = (): Option[] => [
  programOption("--node <url>", "a node's RPC; sign with LIMITBOOK_MNEMONIC or --mnemonic-file", "NODE"),
  programOption("--chain <name>", "the node's chain in the Cosmos chain registry, as in osmosis", "CHAIN"),
  programOption("--chain-id <id>", "refuse a node of any other chain", "CHAIN_ID"),
  programOption("--prefix <prefix>", "the node's address prefix (default: wasm)", "PREFIX"),
  programOption("--gas-price <price>", "the node's gas price, as in 0.025uatom", "GAS_PRICE"),
  programOption(
    "--max-gas-price <price>",
    "the most to pay if the chain wants more (default: 10 times)",
    "MAX_GAS_PRICE",
  ),
  programOption(
    "--gas-multiplier <factor>",
    "the gas limit over the estimate (default: 1.4)",
    "GAS_MULTIPLIER",
  ).argParser(numberFrom(/^\d+(\.\d{1,3})?$/, 1, 100, "1.5")),
  programOption(
    "--spare-fills <count>",
    "add gas for this many more fills (default: 3)",
    "SPARE_FILLS",
  ).argParser(numberFrom(/^\d+$/, 0, 200, "5")),
  programOption("--mnemonic-file <file>", "a file that holds the mnemonic", "MNEMONIC_FILE"),
  programOption("--hd-path <path>", "the key's path (default: m/44'/118'/0'/0/0)", "HD_PATH"),
  programOption(
    "--key-type <type>",
    "how the key makes its address (default: as a wallet would)",
    "KEY_TYPE",
  ).choices(KEY_TYPES),
];

/** Whether twelve words in a row could be a mnemonic. */
export const holdsPhrase = (text: string): boolean =>
  /(^|[\s=])([a-z]{3,8}\s+){11}[a-z]{3,8}(\s|$)/.test(text);

export function readMnemonic({ mnemonicFile }: NodeOptions): string | undefined {
  if (mnemonicFile === undefined) return process.env.LIMITBOOK_MNEMONIC || undefined;
  // An error about the file would repeat its name.
  if (holdsPhrase(basename(mnemonicFile).toLowerCase())) {
    throw new Error(
      "a mnemonic stands where its file's name belongs; put it in a file, or in LIMITBOOK_MNEMONIC",
    );
  }
  return readUserText(mnemonicFile, MAX_MNEMONIC_FILE_BYTES);
}

/** The options, with the registry's values where they have none. */
export function withRegistry<Options extends NodeOptions>(
  options: Options,
): Options & { readonly assets: KnownChain["assets"] } {
  if (options.chain === undefined) return { ...options, assets: [] };
  const { settings, assets } = findChain(options.chain);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...settings, ...(Object.fromEntries(given) as Options), assets };
}

export function settingsOf(options: NodeOptions): NodeSettings {
  const { chainId, prefix, gasPrice, maxGasPrice, gasMultiplier, spareFills, hdPath, keyType } = options;
  const key = { mnemonic: readMnemonic(options), prefix, hdPath, keyType };
  return {
    url: options.node!,
    chainId,
    gasPrice,
    maxGasPrice,
    gasMultiplier,
    spareFills,
    ...key,
    ...options.patience,
  };
}

/** A command that was meant for a real chain must not run on the embedded one. */
export function refuseWithoutNode({ chain, chainId, maxGasPrice, spareFills }: NodeOptions): void {
  const flags = { chain, "chain-id": chainId, "max-gas-price": maxGasPrice, "spare-fills": spareFills };
  const [name] = Object.entries(flags).find(([, value]) => value !== undefined) ?? [];
  if (name) throw new Error(`--${name} needs --node, the URL of a node that you trust`);
}
