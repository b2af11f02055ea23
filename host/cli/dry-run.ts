// How a dry run words what an order would do.
import type { Execution, Side } from "../client/limit-order-types";
import { offerAndAsk, showAmount } from "../market/currency";
import { type OrderPreview, whyUnfilled } from "../market/order-preview";
import { showOwnOrdersMet } from "../market/self-trades";
import { showTerms, type Terms } from "../market/terms";
import { counted } from "./table";

/** `side` is the taker's, and `others` names whom it trades with. */
export const showWouldTrade = (side: Side, paid: string, got: string, others: string): string =>
  side === "sell"
    ? `${paid} would sell for ${got} to ${others}.`
    : `${paid} would buy ${got} from ${others}.`;

export function showPreview(terms: Terms, preview: OrderPreview, execution?: Execution): string {
  const { spent, received, resting, locked, unfilled, fillCount, restsAt, ownOrders } = preview;
  const [offer, ask] = offerAndAsk(terms.side, terms);
  const news = [
    spent > 0n
      ? showWouldTrade(
          terms.side,
          showAmount(spent, offer),
          showAmount(received, ask),
          counted(fillCount, "order"),
        )
      : "Nothing would trade now.",
    ...showOwnOrdersMet(ownOrders),
  ];
  if (resting > 0n) {
    const rest = showTerms({ ...terms, quantity: resting }, restsAt);
    news.push(`An order to ${rest} would rest, and lock ${showAmount(locked, offer)}.`);
  }
  if (unfilled > 0n) {
    news.push(
      `${showAmount(unfilled, terms.base)} would neither trade nor rest: ${whyUnfilled(preview, execution)}.`,
    );
  }
  return news.join(" ");
}
