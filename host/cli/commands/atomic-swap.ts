import { type Command, Option } from "commander";
import { wasmFiles } from "../../client/wasm-files";
import { BITCOIN_NETWORKS } from "../../swap/bitcoin/settings";
import type { Role } from "../../swap/terms";
import { codeIdOf, type CodeOptions, withCodeOptions } from "../code";
import { action, addCommand, type Context } from "../command";
import { unusedFlagWarnings } from "./atomic-swap/file-settings";

/* eslint-disable @typescript-eslint/no-require-imports -- CosmJS would slow every other command's start */
const load = {
  keys: (): typeof import("./atomic-swap/keys") => require("./atomic-swap/keys"),
  party: (): typeof import("./atomic-swap/party") => require("./atomic-swap/party"),
  status: (): typeof import("./atomic-swap/status") => require("./atomic-swap/status"),
  recover: (): typeof import("./atomic-swap/recover") => require("./atomic-swap/recover"),
};
/* eslint-enable @typescript-eslint/no-require-imports */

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

const withChainOptions = (command: Command): Command =>
  command
    .option("--pay-chain <place>", "a node's URL or an embedded chain's home, where you pay")
    .option("--receive-chain <place>", "the same for the chain where you are paid")
    .option("--cookie-file <file>", "the Bitcoin node's cookie");

function addParty(swap: Command, role: Role, summary: string): void {
  const command = addCommand(swap, `${role} <file>`, summary, [`atomic-swap ${role} ${role}.json`]);
  command
    .option("--again", "if the record's swap has ended, set it aside and swap the order that is listed now")
    .action(
      action((context: Context, file: string) => {
        for (const warning of unusedFlagWarnings(command, file)) context.terminal.alert(warning);
        return load.party().runParty(role, context, file);
      }),
    );
}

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
    "atomic-swap key maker.key --bitcoin mainnet",
  ])
    .addOption(
      new Option("--bitcoin <network>", "print its address on that network").choices(BITCOIN_NETWORKS),
    )
    .action(action((context: Context, file: string) => load.keys().showKey(context, file)));
  addParty(swap, "maker", "wait for a taker and swap, or resume");
  addParty(swap, "taker", "reach an order's maker and swap, or resume");
  withChainOptions(
    addCommand(swap, "status <file>", "show a swap's state and deadlines, from its file or its record", [
      "atomic-swap status taker.json",
    ]),
  ).action(action((context: Context, file: string) => load.status().showStatus(context, file)));
  withChainOptions(
    addCommand(
      swap,
      "recover <record>",
      "get a swap's funds out, with its record (or its file) and its key",
      ["atomic-swap recover taker.record.json --mnemonic-file taker.key"],
    ),
  )
    .option("--to <address>", "where this swap's bitcoin is to go, from now on")
    .option("--max-fee-rate <rate>", 'the most to pay for one vB in this run, or "none"')
    .option("--wait", "if it is too early, keep running until the funds are out")
    .action(action((context: Context, file: string) => load.recover().recover(context, file)));
}
