import { existsSync } from "node:fs";
import type { Command } from "commander";
import { writePrivateFile } from "../../board/stored-file";
import type { Role } from "../../swap/terms";
import { wasmFiles } from "../../client/wasm-files";
import { codeIdOf, type CodeOptions, withCodeOptions } from "../code";
import { action, addCommand, type Context } from "../command";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- CosmJS would slow every other command's start
const loadParty = (): typeof import("./atomic-swap-party") => require("./atomic-swap-party");

async function deploy({ options, terminal, open }: Context<CodeOptions>): Promise<void> {
  const session = await open();
  const codeId = await codeIdOf(session.chain, session.sender(), wasmFiles.swapLock, options);
  const { checksum } = await session.chain.getCodeDetails(codeId);
  const { contractAddress } = await session.chain.instantiate(
    session.sender(),
    codeId,
    {},
    "limitbook swap lock",
    "auto",
  );
  terminal.print({ address: contractAddress, checksum }, [contractAddress]);
}

async function key(context: Context, mnemonicFile: string): Promise<void> {
  const { terminal } = context;
  const { newMnemonic, addressOf } = loadParty();
  if (!existsSync(mnemonicFile)) {
    writePrivateFile(mnemonicFile, `${newMnemonic()}\n`);
    terminal.progress(`Wrote a new mnemonic to ${mnemonicFile}`);
  }
  const address = await addressOf(context, mnemonicFile);
  terminal.print({ address }, [address]);
}

const party = (role: Role) => (context: Context, file: string) => loadParty().runParty(role, context, file);

export function registerAtomicSwapCommands(program: Command): void {
  const swap = addCommand(program, "atomic-swap", "settle a board's order across two chains", [
    "atomic-swap maker maker.json",
    "atomic-swap taker taker.json",
  ]);
  withCodeOptions(
    addCommand(swap, "deploy", "deploy a lock contract, with no admin", ["atomic-swap deploy"]),
  ).action(action(deploy));
  addCommand(swap, "key <file>", "print the address of a mnemonic file, and make the file if there is none", [
    "atomic-swap key maker.key",
  ]).action(action(key));
  addCommand(swap, "maker <file>", "wait for a taker and swap, or resume", [
    "atomic-swap maker maker.json",
  ]).action(action(party("maker")));
  addCommand(swap, "taker <file>", "reach an order's maker and swap, or resume", [
    "atomic-swap taker taker.json",
  ]).action(action(party("taker")));
}
