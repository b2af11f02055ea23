// How the command reports an update, or its dry run.
import type { Order, OrderChanges, UpdateReceipt } from "../client/limit-order-types";
import { type Currency, offerAndAsk, type Pair, showAmount } from "../market/currency";
import { showExpiry } from "../market/expiry";
import { type OrderPreview, whyUnfilled } from "../market/order-preview";
import { viewOrder } from "../market/order-view";
import { showTerms, type Terms, totalsOf } from "../market/terms";
import type { UpdatePlan } from "../market/update-plan";
import { leftOption, type NewTerms } from "../market/update-words";
import { showPreview } from "./dry-run";
import { restingIn, showExchange } from "./receipt";

export interface SentUpdate {
  /** As it was read before the update. */
  readonly order: Order;
  readonly pair: Pair;
  /** Undefined if the terms were left alone. */
  readonly plan: UpdatePlan | undefined;
  readonly wanted: NewTerms | undefined;
  readonly preview: OrderPreview | undefined;
  readonly changes: OrderChanges;
  /** Whether the order now forgets what had filled before, and the node cannot tell either. */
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
  const { side, quantity: remembered } = viewOrder(order, pair);
  const whole = plan?.whole ?? remembered;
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

/** How a typed amount was read, and how to get the other reading. `left` is for --left when the command is repeated. */
function showReading(wanted: NewTerms | undefined, { whole }: UpdatePlan, sizes: Sizes): string[] {
  const { filled, quantity, left } = sizes;
  if (wanted?.quantity === undefined) return [];
  const show = (units: bigint): string => showAmount(units, wanted.base);
  const typed = `the ${show(wanted.quantity)} that you typed`;
  if (wanted.quantity <= quantity)
    return [`With ${typed} taken as what is left, the order comes to ${show(filled + quantity)} in all.`];
  const reading =
    wanted.quantity < whole
      ? `The filled part counts toward the order's ${show(whole)}, which leaves less than ${typed}.`
      : `The filled part counts toward ${typed}.`;
  return [`${reading} For all of that from now on, repeat the command with ${leftOption(left, wanted)}.`];
}

function showFilled({ pair, wanted, startsAfresh }: SentUpdate, plan: UpdatePlan, sizes: Sizes): string[] {
  const { filled, quantity, left } = sizes;
  const show = (units: bigint): string => showAmount(units, pair.base);
  const lines = [
    `${show(filled)} of its ${show(plan.whole)} had filled before, and ${show(left)} is left now.`,
  ];
  if (left === 0n) return lines;
  lines.push(...showReading(wanted, plan, sizes));
  if (startsAfresh) {
    lines.push(
      `It now counts as an order of ${show(quantity)}, so a later update to more than that adds to it.`,
    );
  }
  return lines;
}

const showChanges = ({ changes: { expires, useBalance }, preview }: SentUpdate, terms?: Terms): string =>
  [
    terms && showTerms(terms, preview?.restsAt),
    expires && `expires ${showExpiry(expires)}`,
    useBalance !== undefined && (useBalance ? "paid into the balance" : "paid at once"),
  ]
    .filter(Boolean)
    .join(", ");

export function dryUpdateReport(sent: SentUpdate): { json: object; lines: string[] } {
  const { order, pair, plan, wanted, preview, changes } = sent;
  const json = { orderId: order.id, expires: changes.expires };
  const heading = `Order ${order.id} would be updated: ${showChanges(sent, plan?.terms)}.`;
  if (!plan || !preview) return { json, lines: [heading] };
  const { terms, filled, whole } = plan;
  const [offer] = offerAndAsk(terms.side, pair);
  const growth = preview.spent + preview.locked - order.offerLeft;
  const [topUp, refund] = growth > 0n ? [growth, 0n] : [0n, -growth];
  const news = [heading, showPreview(terms, preview)];
  if (topUp > 0n) news.push(`It would take a top-up of ${showAmount(topUp, offer)}.`);
  if (refund > 0n) news.push(`${showAmount(refund, offer)} would come back.`);
  const past = [
    `${showAmount(filled, pair.base)} of its ${showAmount(whole, pair.base)} has filled.`,
    ...showReading(wanted, plan, { filled, quantity: terms.quantity, left: whole - filled }),
  ];
  return {
    json: {
      ...json,
      ...totalsOf(terms),
      ...preview,
      stopped: preview.stopped ?? null,
      filled,
      topUp,
      refund,
    },
    lines: [news.join(" "), ...(filled > 0n ? past : [])],
  };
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
  const heading = `Order ${order.id} is updated: ${showChanges(sent, terms)}.`;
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
