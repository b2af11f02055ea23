// A command line that was meant for a node must not look as if it had worked there.
import type { Command } from "commander";
import type { EmbeddedSession, SessionOptions } from "./session";
import { typedOption } from "./typed-options";

const CHOOSING_A_KEY = { mnemonicFile: "--mnemonic-file", hdPath: "--hd-path", keyType: "--key-type" };
const ONLY_FOR_A_NODE = {
  ...CHOOSING_A_KEY,
  refundMnemonicFile: "--refund-mnemonic-file",
  prefix: "--prefix",
  gasPrice: "--gas-price",
  gasMultiplier: "--gas-multiplier",
};

/**
 * Scripts give every command the same options, so only one that would send as another account than the key's is
 * refused. `handled` holds the options that the command itself reads.
 */
export function noteUnusedOptions(
  command: Command,
  session: EmbeddedSession,
  handled: SessionOptions,
  warn: (text: string) => void,
): void {
  const typed = (flags: Record<string, string>): string[] =>
    Object.entries(flags)
      .filter(([name]) => !(name in handled) && typedOption(command, name) !== undefined)
      .map(([, flag]) => flag);
  for (const flag of typed(ONLY_FOR_A_NODE)) warn(`${flag} has no effect without --node`);
  const [keyFlag] = typed(CHOOSING_A_KEY);
  const variable = ["LIMITBOOK_MNEMONIC_FILE", "LIMITBOOK_MNEMONIC"].find((name) => process.env[name]);
  session.onUsualAccount = (name) => {
    const advice = `the embedded chain reads no key, and takes ${name} as the sender unless --from names another`;
    if (keyFlag) throw new Error(`${keyFlag} needs --node; ${advice}`);
    if (variable) warn(`${variable} has no effect without --node; ${advice}`);
    session.onUsualAccount = undefined;
  };
}
