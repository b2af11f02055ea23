import type { Command } from "commander";
import { action, addCommand, type Context, type Surroundings } from "../command";
import { EmbeddedSession } from "../session";

type RunCommand = (args: string[], openSession: Surroundings["openSession"]) => Promise<unknown>;

/** Each chapter's title and commands. They run as typed, so the demo shows nothing that a user cannot do. */
const CHAPTERS: readonly [string, ...string[]][] = [
  ["Deploy the order book beside a real CW20 token", "deploy", "token create GOLD"],
  [
    "Place, part fill, fill and cancel",
    "sell 10 GOLD at 10.25 USD",
    "fill 1 --pay 41",
    "fill 1",
    "buy 5 GOLD at 9.5 USD",
    "cancel 2",
    "balances",
  ],
  [
    "Build a book, and trade against it",
    "sell 20 GOLD at 10.1 USD",
    "sell 35 GOLD at 10.4 USD",
    "sell 60 GOLD at 11.5 USD",
    "buy 25 GOLD at 9.9 USD",
    "buy 45 GOLD at 9.6 USD",
    "swap 50.5 USD for GOLD",
    "book GOLD/USD",
  ],
  [
    "A pool's price moves, and the keeper earns from the gap",
    "pool create 5000 GOLD 50000 USD",
    "pool swap 2500 USD for GOLD",
    "keeper GOLD/USD --once",
    "book GOLD/USD",
    "balances",
  ],
];

async function demo({ terminal }: Context, run: RunCommand): Promise<void> {
  const session = await EmbeddedSession.open({});
  terminal.say(["Limitbook on an embedded chain, in memory. You can type each of these commands yourself."]);
  for (const [index, [title, ...commands]] of CHAPTERS.entries()) {
    terminal.say(["", { text: `${index + 1}. ${title}`, tone: "bold" }]);
    for (const command of commands) {
      terminal.say(["", { text: `$ limitbook ${command}`, tone: "cyan" }]);
      // The user's own settings are for another chain, so none of them is passed on.
      await run([...command.split(" "), ...(terminal.wantsJson ? ["--json"] : [])], async () =>
        session.borrowed(),
      );
    }
  }
  await session.close();
}

export function registerDemoCommand(program: Command, run: RunCommand): void {
  addCommand(program, "demo", "trade and run a keeper on a chain in memory, leaving nothing behind", [
    "demo",
  ]).action(action((context: Context) => demo(context, run)));
}
