// The command `ui`. What it runs is loaded late, since CosmJS would slow every other command's start.
import type { Command } from "commander";
import { action, addCommand, type Context, wholeNumber } from "../command";

export interface UiOptions {
  port: number;
  demo?: boolean;
}

const DEFAULT_PORT = 8420;

function serve(context: Context<UiOptions>): Promise<void> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- see above
  return (require("../page-server") as typeof import("../page-server")).runPage(context);
}

export function registerUiCommand(program: Command): void {
  addCommand(program, "ui", "serve the trading page on this computer", [
    "ui --demo",
    "ui",
    "ui --chain osmosis --node URL --contract ADDRESS",
  ])
    .option("--demo", "show a simulated market in memory, with history and traders")
    .option(
      "--port <port>",
      "the port on 127.0.0.1; 0 picks a free one",
      wholeNumber(0, 65_535),
      DEFAULT_PORT,
    )
    .action(action(serve));
}
