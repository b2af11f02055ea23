// What a fill of one order would cost and give.
import type { ChainReader } from "../client/chain-client";
import { formatUnits } from "../client/decimal";
import { reasonOf } from "../client/errors";
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { FillQuote, Order } from "../client/limit-order-types";
import type { Currencies } from "./currencies";
import { type Currency, showAmount } from "./currency";
import { historyGap, readHistory } from "./order-history";
import { askingRate, pairOfOrder, showOrder, viewOrder } from "./order-view";
import type { Rate } from "./price";

export interface FillRequest {
  /** The most to pay. Without it, the fill pays whatever the order asks by then. */
  readonly amount?: bigint;
  readonly minReceive?: bigint;
}

export interface FillPreview extends FillQuote {
  /** The guard to send: the trader's own, or else what the simulation gives. */
  readonly minReceive: bigint;
  readonly warnings: readonly string[];
}

const MOST_GROWTH = 2n;

/** The contract's own 5%, which the first release's code does not have. */
const isFarAbove = (rate: Rate, lowest: Rate): boolean =>
  rate.paid * lowest.bought * 100n > lowest.paid * rate.bought * 105n;

/** The options that hold a fill to this quote. */
export const holdingOptions = ({ spent, received }: FillQuote, paid: Currency, got: Currency): string =>
  `--pay ${formatUnits(spent, paid.decimals)} --min-receive ${formatUnits(received, got.decimals)}`;

/** The contract is asked with no guard at all, so that it refuses an order whose price has been raised. */
async function simulate(
  book: LimitOrderReader,
  orderId: number,
  { amount, minReceive }: FillRequest,
): Promise<{ quote: FillQuote; needsGuard: boolean }> {
  const guarded = (least: bigint): Promise<FillQuote> =>
    book.simulateFill(orderId, { amount, minReceive: least });
  try {
    const quote = await book.simulateFill(orderId, { amount });
    return { quote: minReceive === undefined ? quote : await guarded(minReceive), needsGuard: false };
  } catch (error) {
    if (!reasonOf(error).startsWith("min_receive required")) throw error;
    return { quote: await guarded(minReceive ?? 1n), needsGuard: true };
  }
}

/**
 * Refuses terms that the trader may never have seen, unless the request bounds them. Only terms that passed that
 * become the guard against a change before the block.
 */
export async function previewFill(
  chain: Pick<ChainReader, "searchTx">,
  book: LimitOrderReader,
  currencies: Currencies,
  order: Order,
  request: FillRequest = {},
): Promise<FillPreview> {
  const { amount, minReceive } = request;
  if (amount !== undefined && minReceive !== undefined)
    return { ...(await book.simulateFill(order.id, request)), minReceive, warnings: [] };
  const { quote, needsGuard } = await simulate(book, order.id, request);
  // Read after the simulation, so that an update in between is judged too.
  const present = await book.order(order.id);
  // Only an order of totals can have been raised by code that kept no record of it.
  const needsHistory = amount === undefined || present.side === undefined;
  const history = needsHistory ? await readHistory(chain, book.address, present) : undefined;
  const [paid, got] = [await currencies.describe(order.ask), await currencies.describe(order.offer)];
  const pair = await pairOfOrder(currencies, order);
  const terms =
    `It is now to ${showOrder(viewOrder(present, pair))}, so you would pay ${showAmount(quote.spent, paid)} ` +
    `for ${showAmount(quote.received, got)}. To accept that, give ${holdingOptions(quote, paid, got)}`;
  const refusal = (cause: string, needed = minReceive === undefined ? "min_receive" : "--pay"): Error =>
    new Error(`${needed} required: ${cause}. ${terms}`);

  const rate = askingRate(present);
  const isRounded = isFarAbove({ paid: quote.spent, bought: quote.received }, rate);
  if ((history && isFarAbove(rate, history.lowestRate)) || (needsGuard && !isRounded))
    throw refusal(`an update has made order ${order.id} more than 5% worse for you than it once was`);
  // Rounding can hide a raise, so a minimum alone passes only where the history shows none.
  if (needsGuard && (minReceive === undefined || !history?.isComplete)) {
    throw refusal(
      `rounding up to whole units of ${paid.symbol} makes this fill more than 5% dearer than the price of order ${order.id}`,
    );
  }
  if (history && amount === undefined && quote.spent > MOST_GROWTH * history.leastAsk) {
    const once = showAmount(history.leastAsk, paid);
    throw refusal(
      `an update has made order ${order.id} cost more than twice the ${once} that it once did`,
      "--pay",
    );
  }
  const isUnchecked =
    history && !history.isComplete && (amount === undefined || (await book.isFirstRelease()));
  const warning =
    `could not check whether an update has made the order larger or dearer: ${historyGap(order.id)}; ` +
    "--pay with --min-receive holds a fill to the terms that you saw";
  return { ...quote, minReceive: minReceive ?? quote.received, warnings: isUnchecked ? [warning] : [] };
}
