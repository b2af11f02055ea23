import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, type CommanderError } from "commander";
import { causesOf, isUnconfirmed, reasonOf } from "../client/errors";
import { packageDirectory } from "../client/wasm-files";
import { isPhraseError } from "../market/phrase";
import { examplesText, setSurroundings, type Surroundings } from "./command";
import { registerBalancesCommand } from "./commands/balances";
import { registerBoardCommands } from "./commands/board";
import { registerBookCommand } from "./commands/book";
import { registerCancelCommand } from "./commands/cancel";
import { registerDemoCommand } from "./commands/demo";
import { registerFillCommand } from "./commands/fill";
import { registerFundingCommands } from "./commands/funding";
import { registerKeeperCommand } from "./commands/keeper";
import { registerOrdersCommand } from "./commands/orders";
import { registerPlaceCommands } from "./commands/place";
import { registerPoolCommands } from "./commands/pool";
import { registerRunCommand } from "./commands/run";
import { registerSetupCommands } from "./commands/setup";
import { registerSwapCommand } from "./commands/swap";
import { registerTestMarketCommands } from "./commands/test-market";
import { registerTradesCommand } from "./commands/trades";
import { registerTxCommand } from "./commands/tx";
import { registerUiCommand } from "./commands/ui";
import { registerUpdateCommand } from "./commands/update";
import { registerUpkeepCommands } from "./commands/upkeep";
import { holdsPhrase, nodeOptions, programOption as option } from "./node-settings";
import { DetailedError } from "./outcome";
import { Terminal } from "./terminal";

const EXIT_FAILED = 1;
const EXIT_USAGE = 2;

function createProgram(surroundings: Surroundings): Command {
  const { version } = JSON.parse(readFileSync(join(packageDirectory, "package.json"), "utf8"));
  const program = new Command("limitbook")
    .description("Trade on a CosmWasm limit order book: on an embedded chain, or with --node on a real one.")
    .version(version)
    .option("--json", "print JSON, with amounts as strings of smallest units")
    .addOption(
      option("--home <directory>", "where the embedded chain and names are kept", "HOME").default(
        ".limitbook",
      ),
    )
    .addOption(option("--from <account>", "the embedded chain's account that sends (default: maker)", "FROM"))
    .addOption(option("--contract <address>", "the order book (default: the last one deployed)", "CONTRACT"))
    .addHelpText(
      "after",
      examplesText([
        "ui --demo",
        "demo",
        "sell 10 ATOM at 10.25 USD",
        "buy 4 ATOM at 10.25 USD --from taker",
        "book ATOM/USD",
      ]),
    )
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .configureOutput({
      writeOut: (text) => surroundings.stdout.write(text),
      writeErr: (text) => surroundings.stderr.write(text),
      outputError: () => {},
    })
    .exitOverride();
  for (const each of nodeOptions()) program.addOption(each);
  setSurroundings(program, surroundings);
  registerUiCommand(program.commandsGroup("Try it:"));
  registerDemoCommand(program, (args, openSession) => {
    const { stdout, stderr } = surroundings;
    return createProgram({ stdout, stderr, openSession }).parseAsync(args, { from: "user" });
  });
  registerRunCommand(program);
  registerPlaceCommands(program.commandsGroup("Trade:"));
  registerUpdateCommand(program);
  registerCancelCommand(program);
  registerFillCommand(program);
  registerSwapCommand(program);
  registerFundingCommands(program);
  registerUpkeepCommands(program);
  registerKeeperCommand(program);
  registerBookCommand(program.commandsGroup("Look:"));
  registerOrdersCommand(program);
  registerTradesCommand(program);
  registerBalancesCommand(program);
  registerTxCommand(program);
  registerSetupCommands(program.commandsGroup("Set up:"));
  registerTestMarketCommands(program);
  registerPoolCommands(program);
  registerBoardCommands(program.commandsGroup("LuxGate order board:"));
  return program;
}

/** Checked before parsing, because a complaint about an argument would repeat it. */
function refuseMnemonic(args: readonly string[]): void {
  if (args.some((arg) => /^--mnemonic(=|$)/.test(arg)) || holdsPhrase(args.join(" "))) {
    throw new Error(
      "a mnemonic is never taken as an argument, where others can see it; set LIMITBOOK_MNEMONIC or give --mnemonic-file",
    );
  }
}

/** Commander knows a command's name in lower case only. */
function withCommandsInLowerCase(program: Command, args: readonly string[]): string[] {
  const result = [...args];
  for (let index = 0, command = program; index < args.length; index++) {
    if (program.options.some(({ long, required }) => required && long === args[index])) index++;
    else if (!args[index].startsWith("-")) {
      const named = command.commands.find((child) => child.name() === args[index].toLowerCase());
      if (!named) break;
      [command, result[index]] = [named, named.name()];
    }
  }
  return result;
}

/** Runs one command line, and returns its exit code. */
export async function runProgram(args: readonly string[], surroundings: Surroundings): Promise<number> {
  const terminal = new Terminal(surroundings, args.includes("--json"));
  try {
    refuseMnemonic(args);
    const program = createProgram(surroundings);
    await program.parseAsync(args.length > 0 ? withCommandsInLowerCase(program, args) : ["--help"], {
      from: "user",
    });
    return 0;
  } catch (error) {
    const { code, exitCode, message } = error as CommanderError;
    if (!String(code).startsWith("commander.")) {
      const open = causesOf(error).find(isUnconfirmed);
      const unconfirmed = open && { transactionHash: open.transactionHash, lastHeight: open.lastHeight };
      terminal.error(reasonOf(error), { unconfirmed, ...(error instanceof DetailedError && error.details) });
      return isPhraseError(error) ? EXIT_USAGE : EXIT_FAILED;
    }
    if (exitCode === 0) return 0;
    if (code !== "commander.help") terminal.error(message.replace(/^error: /, "").replace("\n(Did", " (did"));
    return EXIT_USAGE;
  }
}
