import type { Command } from "commander";
import { PhraseError } from "../../market/phrase";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { withWords } from "../options";
import { fromNotice, typedOption } from "../typed-options";
import { withHistory } from "./indexed";
import { accountTrades, exportTrades } from "./indexed-trades";
import { latestTrades } from "./latest-trades";
import { blocksOfSpan, checkSpan, filterOfSpan, hasTime, readBound, yearWarnings } from "./trade-span";
import { readWanted, type TradesOptions } from "./trade-words";

async function trades(context: Context<TradesOptions>, words: string[], command: Command): Promise<void> {
  const { options, terminal } = context;
  const { csv, reindex: afresh } = options;
  if (csv && terminal.wantsJson) throw new PhraseError("give either --csv or --json");
  checkSpan(options);
  const session = await context.open();
  const wanted = await readWanted(session, terminal, words, options.account);
  if (wanted.account === undefined) terminal.warn(fromNotice(command));
  terminal.warn(yearWarnings(options));
  if (csv) {
    const limit = typedOption(command, "limit") === undefined ? undefined : options.limit;
    // The terminal would spell out the line ends that CSV needs, and each field is made harmless already.
    const write = command.configureOutput().writeOut!;
    return withHistory(session, terminal, { afresh, isThorough: true }, (history) =>
      exportTrades(context, session, history, { ...wanted, limit }, write),
    );
  }
  if (wanted.account !== undefined) {
    return withHistory(session, terminal, { afresh }, (history) =>
      accountTrades(context, session, history, wanted),
    );
  }
  // A node cannot search by time, so the index says which blocks are meant.
  if (hasTime(options)) {
    return withHistory(session, terminal, { afresh }, (history) =>
      latestTrades(context, session, wanted, {
        blocks: blocksOfSpan(history, options),
        warnings: history.status.warnings,
      }),
    );
  }
  if (afresh)
    await withHistory(session, terminal, { afresh }, async ({ status }) => terminal.warn(status.warnings));
  await latestTrades(context, session, wanted, { blocks: filterOfSpan(options) });
}

export function registerTradesCommand(program: Command): void {
  const command = addCommand(program, "trades", "list the latest trades, or export them", [
    "trades",
    "trades ATOM",
    "trades ATOM/USD --since 1200",
    "trades maker",
    "trades maker --csv --since 2026-01-01 --until 2026-12-31",
  ]);
  withWords(command, "[account] [asset] [quote]", "an account, and an asset or a pair")
    .option("--limit <count>", "how many; --csv has no limit unless one is given", wholeNumber(1), 50)
    .option("--since <when>", "the first block, day (in UTC) or time to list", readBound("start"))
    .option("--until <when>", "the last one", readBound("end"))
    .option("--account <account>", "the account, where its name or address is also an asset's")
    .option("--csv", "print CSV, oldest first; it has this order book's trades only")
    .option("--reindex", "read the book's history again from its beginning")
    .action(action((context: Context<TradesOptions>, words: string[]) => trades(context, words, command)));
}
