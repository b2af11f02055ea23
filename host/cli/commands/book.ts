import type { Command } from "commander";
import { unlessRefused } from "../../client/errors";
import { rungsOf } from "../../market/depth";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { depthChart } from "../depth-chart";
import { withPair } from "../options";
import { bookSnapshot } from "../order-book";
import { otherBooks } from "../other-books";

async function book(
  { open, options, terminal }: Context<{ levels: number }>,
  words: string[],
): Promise<void> {
  const session = await open();
  const pair = await session.currencies.readPair(words);
  const [base, quote] = [pair.base.info, pair.quote.info];
  const reader = await bookSnapshot(session);
  const limit = options.levels + 1;
  const levels = await reader.bidsAndAsks(base, quote, { limit });
  const sides = [rungsOf(levels.asks, "sell", pair), rungsOf(levels.bids, "buy", pair)];
  const [asks, bids] = sides.map((rungs) => rungs.slice(0, options.levels));
  const hasMore = sides.some((rungs) => rungs.length === limit);
  const isEmpty = asks.length + bids.length === 0;
  const hasUnfillable = isEmpty && ((await unlessRefused(reader.simulateMatch(base, quote)))?.steps ?? 0) > 0;
  const others = await otherBooks(session, reader.address);
  terminal.print({ base, quote, asks, bids, hasMore, ...others.json }, [
    ...depthChart(asks, bids, pair),
    ...(hasMore ? ["There are more prices; raise --levels to see them."] : []),
    ...(hasUnfillable
      ? ['Some that can no longer fill still hold funds; "limitbook orders" lists them.']
      : []),
    ...others.lines,
  ]);
}

export function registerBookCommand(program: Command): void {
  withPair(addCommand(program, "book", "show a pair's prices, with a depth chart", ["book ATOM/USD"]))
    .option("--levels <count>", "prices on each side", wholeNumber(1), 10)
    .action(action(book));
}
