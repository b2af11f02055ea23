// From a mnemonic to the addresses and proofs of a swap.
import { existsSync } from "node:fs";
import { writePrivateFile } from "../../../board/stored-file";
import { type KeyType, suggestsEthereum } from "../../../network/key-type";
import { keyOf, newMnemonic } from "../../../network/keys";
import { bitcoinAddressOf } from "../../../swap/bitcoin";
import type { BitcoinNetwork } from "../../../swap/bitcoin/settings";
import { type Prover, proverOf } from "../../../swap/proof";
import type { Context } from "../../command";
import { type NodeOptions, readMnemonic, withRegistry } from "../../node-settings";
import { NodeSession, type Session } from "../../session";

export function requireMnemonic(options: NodeOptions): string {
  const mnemonic = readMnemonic(options);
  if (mnemonic !== undefined) return mnemonic;
  throw new Error("no key: give mnemonic_file in the file, or --mnemonic-file, or set LIMITBOOK_MNEMONIC");
}

export async function readProver(options: NodeOptions, keyType: KeyType): Promise<Prover> {
  const { prefix = "wasm", hdPath } = options;
  return proverOf(await keyOf(requireMnemonic(options), { prefix, hdPath, keyType }));
}

export const proverOn = (session: Session): Promise<Prover> =>
  readProver(
    session.options,
    (session instanceof NodeSession ? session.keyType : session.options.keyType) ?? "cosmos",
  );

/** A node is asked only if the address depends on it. */
async function addressOf(context: Context, mnemonicFile: string): Promise<string> {
  const options = withRegistry({ ...context.options, mnemonicFile });
  const { keyType, prefix = "wasm", hdPath, node, chain } = options;
  if (keyType || !suggestsEthereum(prefix, hdPath))
    return (await readProver(options, keyType ?? "cosmos")).address;
  if (node) return (await proverOn(await context.open({ mnemonicFile }))).address;
  if (chain || suggestsEthereum(prefix, undefined)) return (await readProver(options, "ethereum")).address;
  context.terminal.warn([
    "a wallet may show another address for coin type 60: give --node or --key-type ethereum",
  ]);
  return (await readProver(options, "cosmos")).address;
}

export async function showKey(
  context: Context<{ bitcoin?: BitcoinNetwork }>,
  mnemonicFile: string,
): Promise<void> {
  const { terminal, options } = context;
  if (!existsSync(mnemonicFile)) {
    writePrivateFile(mnemonicFile, `${newMnemonic()}\n`);
    terminal.progress(`Wrote a new mnemonic to ${mnemonicFile}`);
  }
  if (options.bitcoin && options.hdPath)
    terminal.warn([`a swap uses this address only if its Bitcoin side has "hd_path": "${options.hdPath}"`]);
  const address = options.bitcoin
    ? await bitcoinAddressOf(requireMnemonic({ mnemonicFile }), options.bitcoin, options.hdPath)
    : await addressOf(context, mnemonicFile);
  terminal.print({ address }, [address]);
}
