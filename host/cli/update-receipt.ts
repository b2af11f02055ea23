// How the command reports an update.
import { formatUnits } from "../client/decimal";
import type { Order, OrderChanges, UpdateReceipt } from "../client/limit-order-types";
import { type Currency, offerAndAsk, type Pair, showAmount } from "../market/currency";
import { showExpiry } from "../market/expiry";
import { whyUnfilled } from "../market/order-preview";
import { viewOrder } from "../market/order-view";
import { showTerms, totalsOf } from "../market/terms";
import type { UpdatePlan } from "../market/update-plan";
import { restingIn, showExchange } from "./receipt";

export interface SentUpdate {
  /** As it was read before the update. */
  readonly order: Order;
  readonly pair: Pair;
  /** Undefined if the terms were left alone. */
  readonly plan: UpdatePlan | undefined;
  readonly typedQuantity: bigint | undefined;
  readonly changes: OrderChanges;
  /** Whether the order now forgets what had filled before. */
  readonly startsAfresh: boolean;
}

interface Sizes {
  /** Before the update. */
  readonly filled: bigint;
  /** What the new terms applied to, and what of that rests. */
  readonly quantity: bigint;
  readonly left: bigint;
}

/** A fill may have landed after the order was read, so the sizes are the contract's. */
function sizesOf({ order, pair, plan, changes }: SentUpdate, receipt: UpdateReceipt, book: string): Sizes {
  const { side, quantity: whole } = viewOrder(order, pair);
  const resting = restingIn(receipt, book);
  const [left, traded] = side === "sell" ? [resting.offer, receipt.spent] : [resting.ask, receipt.received];
  const quantity = left + traded + receipt.unfilled;
  return { filled: plan && changes.quantity !== undefined ? plan.filled : whole - quantity, quantity, left };
}

function showFunds({ topUp, refund }: UpdateReceipt, offer: Currency, isOnBalance: boolean): string[] {
  if (topUp > 0n)
    return [`It took a top-up of ${showAmount(topUp, offer)}${isOnBalance ? " from the balance" : ""}.`];
  if (refund === 0n) return [];
  return [`${showAmount(refund, offer)} ${isOnBalance ? "went back to the balance" : "came back"}.`];
}

/** What had filled, and how to get the other reading of a typed amount. */
function showFilled(
  { pair, typedQuantity, startsAfresh }: SentUpdate,
  plan: UpdatePlan,
  sizes: Sizes,
): string[] {
  const { filled, quantity, left } = sizes;
  const show = (units: bigint): string => showAmount(units, pair.base);
  const lines = [
    `${show(filled)} of its ${show(plan.whole)} had filled before, and ${show(left)} is left now.`,
  ];
  if (left === 0n) return lines;
  if (typedQuantity !== undefined && typedQuantity > quantity) {
    lines.push(
      `The filled part counts toward the ${show(typedQuantity)} that you typed. For all of that from now on, ` +
        `repeat the command with --left ${formatUnits(left, pair.base.decimals)}.`,
    );
  }
  if (startsAfresh) {
    lines.push(
      `It now counts as an order of ${show(quantity)}, so a later update to more than that adds to it.`,
    );
  }
  return lines;
}

export function updateReport(
  sent: SentUpdate,
  receipt: UpdateReceipt,
  book: string,
): { json: object; lines: string[] } {
  const { order, pair, plan, changes } = sent;
  const { expires, useBalance } = changes;
  const { rests, spent, received, unfilled, topUp, refund, maxFillsReached, stopped = null } = receipt;
  const outcome = {
    orderId: order.id,
    expires,
    rests,
    spent,
    received,
    unfilled,
    topUp,
    refund,
    maxFillsReached,
    stopped,
  };
  const sizes = sizesOf(sent, receipt, book);
  const terms = plan && { ...plan.terms, quantity: sizes.quantity };
  const changed = [
    terms && showTerms(terms),
    expires && `expires ${showExpiry(expires)}`,
    useBalance !== undefined && (useBalance ? "paid into the balance" : "paid at once"),
  ];
  const heading = `Order ${order.id} is updated: ${changed.filter(Boolean).join(", ")}.`;
  if (!plan || !terms) return { json: outcome, lines: [heading] };

  const { filled, left } = sizes;
  const [offer, ask] = offerAndAsk(terms.side, pair);
  const isOnBalance = useBalance ?? order.useBalance ?? false;
  const news = [heading];
  if (spent > 0n) news.push(showExchange(showAmount(spent, offer), showAmount(received, ask), isOnBalance));
  if (unfilled > 0n) {
    news.push(`${showAmount(unfilled, pair.base)} did not trade and does not rest: ${whyUnfilled(receipt)}.`);
  }
  if (!rests) news.push("The order is closed.");
  else if (spent > 0n && filled === 0n) news.push(`${showAmount(left, pair.base)} is left.`);
  news.push(...showFunds(receipt, offer, isOnBalance));
  return {
    json: { ...outcome, ...totalsOf(terms), filled, left },
    lines: [news.join(" "), ...(filled > 0n ? showFilled(sent, plan, sizes) : [])],
  };
}
