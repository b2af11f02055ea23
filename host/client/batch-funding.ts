// Works out what must be sent along with operations on one's own orders.
import { type Asset, type AssetInfo, MAX_AMOUNT, sameAsset, withAmount } from "./asset";
import type { FundedBatch } from "./limit-order-messages";
import type { Operation, Order, OrderChanges, OrderName } from "./limit-order-types";
import { canMatch, changedTerms, costOf, headroomOf, larger, offerOf, smaller } from "./order-cost";
import { type Terms, termsLeft, termsOf } from "./order-cost";
import { type OwnOrders, plainName, undefinedIfGone } from "./own-orders";

/** An order as the operations so far leave it, if none of them trades. */
interface Standing {
  readonly id?: number;
  readonly clientId?: string;
  readonly offer: AssetInfo;
  readonly ask: AssetInfo;
  locked: bigint;
  isOnBalance: boolean;
  isOpen: boolean;
  /** Whether an earlier operation may have traded some of it. */
  mayHaveTraded: boolean;
  terms(base?: AssetInfo): Terms | undefined;
}

/** What an operation takes from its sender's wallet. A release is negative. */
interface Change {
  readonly operation: Operation;
  /** Undefined if its order is gone. */
  readonly offer: AssetInfo | undefined;
  readonly canTrade: boolean;
  /** If all goes as it was read. */
  readonly expected: bigint;
  /** With headroom for rounding. */
  readonly rounded: bigint;
  /** The same, without a release that may not happen. */
  readonly ample: bigint;
}

/** A resting purchase pays each fill rounded down, so it holds its total rounded down. */
const lockedBy = (terms: Terms): bigint =>
  terms.side === "sell"
    ? costOf(terms)
    : larger(1n, (terms.quantity * terms.rate.quoteUnits) / terms.rate.baseUnits);

/** What an order that can match may need beyond that. */
const slackOf = (terms: Terms, maxFills?: number): bigint =>
  larger(0n, costOf(terms) + headroomOf(terms, "match", maxFills) - lockedBy(terms));

/** A new order: what it locks, and what it may need beyond that. */
function opened(operation: Extract<Operation, { place: unknown } | { submit: unknown }>): [Standing, bigint] {
  const order = "place" in operation ? operation.place : operation.submit;
  const mayHaveTraded = canMatch(order.execution ?? ("place" in operation ? "match" : "rest"));
  const common = { clientId: order.clientId, isOnBalance: !!order.useBalance, isOpen: true, mayHaveTraded };
  if ("submit" in operation) {
    const { offer, ask } = operation.submit;
    return [{ ...common, offer, ask, locked: offer.amount, terms: termsOfTotals(offer, ask) }, 0n];
  }
  const { place } = operation;
  const terms = termsOf(place);
  const [offer, ask] = [offerOf(place), place.side === "buy" ? place.base : place.quote];
  return [
    { ...common, offer, ask, locked: lockedBy(terms), terms: () => terms },
    mayHaveTraded ? slackOf(terms, place.maxFills) : 0n,
  ];
}

const termsOfTotals =
  (offer: Asset, ask: Asset): Standing["terms"] =>
  (base) =>
    termsLeft({ offer, ask, offerLeft: offer.amount, askLeft: ask.amount } as Order, base);

const standingOf = (order: Order): Standing => ({
  id: order.id,
  clientId: order.clientId,
  offer: order.offer,
  ask: order.ask,
  locked: order.offerLeft,
  isOnBalance: !!order.useBalance,
  isOpen: true,
  mayHaveTraded: false,
  terms: (base) => termsLeft(order, base),
});

/** Returns the headroom. An update that makes no sense changes nothing here: the contract names its fault. */
function applyUpdate(order: Standing, update: OrderChanges, canTrade: boolean): bigint {
  order.isOnBalance = update.useBalance ?? order.isOnBalance;
  if (update.offerAmount !== undefined) {
    order.locked = update.offerAmount;
    order.terms = termsOfTotals(
      withAmount(order.offer, update.offerAmount),
      withAmount(order.ask, update.askAmount ?? 0n),
    );
    return 0n;
  }
  const before = order.terms(update.base);
  if (!before) return 0n;
  const terms = changedTerms(before, update);
  if (update.price !== undefined || update.quantity !== undefined) {
    order.locked = lockedBy(terms);
    order.terms = () => terms;
  }
  return canTrade ? slackOf(terms, update.maxFills) : 0n;
}

function updateCanTrade({ execution, price, quantity }: OrderChanges): boolean {
  return canMatch(execution ?? (price === undefined && quantity === undefined ? "rest" : "match"));
}

async function changesOf(operations: readonly Operation[], own: OwnOrders): Promise<Change[]> {
  const seen: Standing[] = [];
  async function find(name: OrderName, isOptional?: boolean): Promise<Standing | undefined> {
    const known = seen.findLast((order) =>
      "orderId" in name
        ? order.id === name.orderId
        : order.clientId === name.clientId && (!name.offer || sameAsset(name.offer, order.offer)),
    );
    if (known) return known.isOpen ? known : undefined;
    const order = await (isOptional ? undefinedIfGone(own.find(name)) : own.find(name));
    if (order) seen.push(standingOf(order));
    return order && seen.at(-1);
  }

  const changes: Change[] = [];
  for (const operation of operations) {
    let order: Standing | undefined;
    let [before, headroom, canTrade] = [0n, 0n, false];
    if ("place" in operation || "submit" in operation) {
      [order, headroom] = opened(operation);
      canTrade = order.mayHaveTraded;
      seen.push(order);
    } else {
      order = await find(
        plainName("cancel" in operation ? operation.cancel : operation.update),
        operation.optional,
      );
      before = order?.locked ?? 0n;
      if (order && "cancel" in operation) [order.locked, order.isOpen] = [0n, false];
      if (order && "update" in operation) {
        canTrade = updateCanTrade(operation.update);
        headroom = applyUpdate(order, operation.update, canTrade);
      }
    }
    const paysFromWallet = order !== undefined && !order.isOnBalance;
    const expected = paysFromWallet ? order!.locked - before : 0n;
    const rounded = paysFromWallet ? expected + headroom : 0n;
    const unreleased = paysFromWallet && order!.mayHaveTraded ? rounded + before : rounded;
    const ample = operation.optional ? larger(unreleased, 0n) : unreleased;
    changes.push({ operation, offer: order?.offer, canTrade, expected, rounded, ample });
    if (order && canTrade) order.mayHaveTraded = true;
  }
  return changes;
}

const offers = ({ offer }: Change, info: AssetInfo): boolean => offer !== undefined && sameAsset(offer, info);

/** An asset's net need at the end, or its need when an order trades if that is more. */
function needOf(
  changes: readonly Change[],
  info: AssetInfo,
  figure: "expected" | "rounded" | "ample",
): bigint {
  let [net, need] = [0n, 0n];
  for (const change of changes) {
    if (offers(change, info)) net += change[figure];
    if (change.canTrade) need = larger(need, net);
  }
  return larger(need, net);
}

function neededAssets(changes: readonly Change[]): AssetInfo[] {
  return changes
    .flatMap(({ offer }) => offer ?? [])
    .filter((info, index, list) => list.findIndex((other) => sameAsset(info, other)) === index)
    .filter((info) => needOf(changes, info, "ample") > 0n);
}

/** A message that brings a token is that token's hook, which may act only on orders that offer it. */
function fitsOneMessage(changes: readonly Change[]): boolean {
  const token = neededAssets(changes).find((info) => "token" in info);
  return !token || changes.every((change) => !change.offer || offers(change, token));
}

/** Ample funds if the wallet has them, and never less than is expected to be needed. */
async function amountFor(
  changes: readonly Change[],
  info: AssetInfo,
  wallet: () => Promise<bigint>,
): Promise<bigint> {
  const expected = needOf(changes, info, "expected");
  const ample = smaller(needOf(changes, info, "ample"), MAX_AMOUNT);
  if (ample <= expected) return expected;
  const inWallet = await wallet();
  if (ample <= inWallet) return ample;
  const rounded = larger(expected, smaller(needOf(changes, info, "rounded"), inWallet));
  // The chain first takes a fee that is not known yet, so a mere precaution never takes the last of a coin.
  return rounded + larger(0n, inWallet - rounded) / ("denom" in info ? 2n : 1n);
}

/** The operations in their order, as one message or, where tokens must be brought in, as several. */
export async function fundBatches(
  operations: readonly Operation[],
  own: OwnOrders,
  spendable: (info: AssetInfo) => Promise<bigint>,
): Promise<FundedBatch[]> {
  if (operations.every((operation) => "cancel" in operation)) return [{ operations, funds: [] }];
  const changes = await changesOf(operations, own);
  const batches: FundedBatch[] = [];
  for (let start = 0, end; start < changes.length; start = end) {
    for (end = changes.length; !fitsOneMessage(changes.slice(start, end));) end--;
    const taken = changes.slice(start, end);
    const funds: Asset[] = [];
    for (const info of neededAssets(taken)) {
      // Earlier messages may use up their headroom, and their releases may not happen.
      const earlier = changes.slice(0, start).filter((change) => offers(change, info));
      const wallet = async (): Promise<bigint> =>
        earlier.reduce((left, { ample }) => left - ample, await spendable(info));
      const amount = await amountFor(taken, info, wallet);
      if (amount > 0n) funds.push(withAmount(info, amount));
    }
    batches.push({ operations: taken.map(({ operation }) => operation), funds });
  }
  return batches;
}
