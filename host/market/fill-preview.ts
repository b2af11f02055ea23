// What a fill of one order would cost and give.
import { formatUnits } from "../client/decimal";
import { reasonOf } from "../client/errors";
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { FillQuote, Order } from "../client/limit-order-types";
import type { Currencies } from "./currencies";
import { showAmount } from "./currency";
import { askingRate, pairOfOrder, showOrder, viewOrder } from "./order-view";

export interface FillPreview extends FillQuote {
  /** The guard to send: the trader's own, or else what the simulation gives. */
  readonly minReceive: bigint;
}

/**
 * Without `minReceive` the contract is asked with no guard at all, so that it refuses an order whose price has been
 * raised. Only terms that passed that become the guard against a change before the block.
 */
export async function previewFill(
  book: LimitOrderReader,
  currencies: Currencies,
  order: Order,
  { amount, minReceive }: { amount?: bigint; minReceive?: bigint } = {},
): Promise<FillPreview> {
  try {
    const quote = await book.simulateFill(order.id, { amount, minReceive });
    return { ...quote, minReceive: minReceive ?? quote.received };
  } catch (error) {
    if (!reasonOf(error).startsWith("min_receive required")) throw error;
    const { spent, received } = await book.simulateFill(order.id, { amount, minReceive: 1n });
    const present = viewOrder(await book.order(order.id), await pairOfOrder(currencies, order));
    const [paid, got] = [await currencies.describe(order.ask), await currencies.describe(order.offer)];
    const rate = askingRate(order);
    const cause =
      spent * rate.bought * 100n > received * rate.paid * 105n
        ? `rounding up to whole units of ${paid.symbol} makes this fill more than 5% dearer than the price of order ${order.id}`
        : `an update has made order ${order.id} more than 5% worse for you than it once was`;
    throw new Error(
      `min_receive required: ${cause}. It is now to ${showOrder(present)}, so you would pay ` +
        `${showAmount(spent, paid)} for ${showAmount(received, got)}. To accept that, give ` +
        `--pay ${formatUnits(spent, paid.decimals)} --min-receive ${formatUnits(received, got.decimals)}`,
      { cause: error },
    );
  }
}
