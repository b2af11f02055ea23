// What a transaction did to a book's orders, in one form for today's events and those of release 0.1.0.
import { type Asset, readAssetText, sameAsset } from "./asset";
import type { TxEvent } from "./chain-client";
import type { Attributes } from "./events";
import type { Expiry, Fill, Side } from "./limit-order-types";
import { type Payout, payoutsIn, recipientOf } from "./payees";

/** What an order traded as it arrived or was updated, in units of its offer and its ask. */
interface Taken {
  readonly spent: bigint;
  readonly received: bigint;
  /** What the order held before, where the event tells. */
  readonly lockedBefore?: bigint;
}

/** An order is placed or updated, and rests. */
export interface Resting extends Taken {
  readonly kind: "rest";
  readonly orderId: number;
  readonly isNew: boolean;
  /** Undefined where the event does not tell. */
  readonly keepsTerms?: boolean;
  readonly owner: string;
  readonly offer: Asset;
  readonly ask: Asset;
  readonly side?: Side;
  readonly price?: string;
  readonly expires: Expiry;
  readonly clientId?: string;
}

export interface FillStep extends Fill {
  readonly kind: "fill";
  /** Undefined on release 0.1.0. */
  readonly closes?: boolean;
  /** What the order held before, where its closing tells. */
  readonly lockedBefore?: bigint;
  /** The order that took it, if that has an id. */
  readonly takerOrderId?: number;
  /** Who got what was sold, where a swap paid someone other than its sender. */
  readonly recipient?: string;
}

export interface Closing extends Taken {
  readonly kind: "close";
  readonly orderId: number;
  /** The last two are the work of an update. */
  readonly how: "cancelled" | "expired" | "dust" | "self_trade" | "filled" | "stopped";
  readonly refund: bigint;
  /** Of an update: the part of its size that neither traded nor rests. */
  readonly unfilled: bigint;
}

export type Step = Resting | FillStep | Closing;

/** One execution of the book. `sender` called it, either directly or `via` one other contract. */
interface Call {
  readonly report: Attributes;
  readonly events: { readonly name: string; readonly attributes: Attributes }[];
  readonly payouts: Payout[];
  readonly sender?: string;
  readonly via?: string;
}

const READ_TYPES = ["message", "execute", "transfer"];
const OWN_ORDERS = ["place_order", "submit_order", "update_order"];

const units = (text: string | undefined): bigint => (text ? BigInt(/^\d+/.exec(text)![0]) : 0n);

function attributesOf({ attributes }: TxEvent): Attributes {
  const byKey: Record<string, string> = {};
  for (const { key, value } of attributes) byKey[key] = value;
  return byKey;
}

function callsIn(events: readonly TxEvent[], book: string): Call[] {
  const calls: Call[] = [];
  // Of the present message: who signed it, and the contracts that it has run so far.
  let [signer, executed]: [string | undefined, (string | undefined)[]] = [undefined, []];
  for (const event of events) {
    const { type } = event;
    if (!READ_TYPES.includes(type) && !type.startsWith("wasm")) continue;
    const attributes = attributesOf(event);
    calls.at(-1)?.payouts.push(...payoutsIn(type, attributes, book));
    const { action, sender, _contract_address: source } = attributes;
    if (type === "message") {
      if (action) [signer, executed] = [action.endsWith(".MsgExecuteContract") ? sender : undefined, []];
    } else if (type === "execute") executed.push(source);
    else if (source !== book) continue;
    else if (type === "wasm") {
      const isNear = executed.length === 1 || executed.length === 2;
      const via = executed.length === 2 ? executed[0] : undefined;
      // A payout that failed is reported apart, but is still one of the call before.
      const payouts = (action === "hold_payout" && calls.at(-1)?.payouts) || [];
      calls.push({ report: attributes, events: [], payouts, sender: isNear ? signer : undefined, via });
    } else calls.at(-1)?.events.push({ name: type.slice("wasm-".length), attributes });
  }
  return calls;
}

export function expiryOf(text = "never"): Expiry {
  const [kind, moment] = text.split(" ");
  if (kind === "never") return kind;
  return kind === "height" ? { height: Number(moment) } : { timeNanos: BigInt(moment) };
}

function orderStep(name: string | undefined, report: Attributes, book: string): Step | undefined {
  if (report.order_id === undefined) return undefined;
  const orderId = Number(report.order_id);
  const [spent, received] = [units(report.spent), units(report.received)];
  if (name === "cancel_order" || name === "refund") {
    const refund = units(report.bidder_refund ?? report.refund);
    const how = (report.reason ?? "cancelled") as Closing["how"];
    return { kind: "close", orderId, how, refund, lockedBefore: refund, spent, received, unfilled: 0n };
  }
  if (!OWN_ORDERS.includes(name!)) return undefined;
  const refund = units(report.refund);
  const lockedBefore = units(report.offer_asset) + spent + refund - units(report.top_up);
  if (report.closed) {
    const unfilled = units(report.unfilled);
    const how = unfilled > 0n || report.max_fills_reached || report.stopped ? "stopped" : "filled";
    return { kind: "close", orderId, how, refund, lockedBefore, spent, received, unfilled };
  }
  const isNew = name !== "update_order";
  // An update of release 0.1.0 has none of these, and does not tell what it moved.
  const tellsFunds = !isNew && (report.top_up ?? report.refund ?? report.price ?? report.place_kept);
  return {
    kind: "rest",
    orderId,
    isNew,
    spent,
    received,
    ...(tellsFunds && { lockedBefore }),
    keepsTerms: report.terms_kept ? true : tellsFunds ? false : undefined,
    owner: report.bidder_addr!,
    offer: readAssetText(report.offer_asset!, book),
    ask: readAssetText(report.ask_asset!, book),
    side: report.side as Side | undefined,
    price: report.price,
    expires: expiryOf(report.expires),
    clientId: report.client_id,
  };
}

/** Release 0.1.0 does not name a taker. Its order may, and so does a message that the taker signed. */
function callerOf({ report, events, sender, via }: Call, book: string): string | undefined {
  const reports = [report, ...events.map(({ attributes }) => attributes)];
  const named = reports.find(({ bidder_addr }) => bidder_addr)?.bidder_addr;
  if (named || !via) return named ?? sender;
  // The contract in between acted for the sender only if it is the token that paid, as in a hook.
  const paysToken = ({ paid }: Attributes): boolean =>
    paid !== undefined && sameAsset(readAssetText(paid, book), { token: via });
  return report.action !== "match_orders" && reports.some(paysToken) ? sender : undefined;
}

function swapRecipient(
  { report, events, payouts }: Call,
  caller: string | undefined,
  book: string,
): string | undefined {
  if (report.action !== "swap" || !report.received || caller === undefined) return undefined;
  const refunds = events
    .filter(({ name }) => name === "refund")
    .map(({ attributes }) => ({ to: attributes.maker!, asset: readAssetText(attributes.refund!, book) }));
  return recipientOf(readAssetText(report.received, book), refunds, payouts, caller);
}

function stepsOf(call: Call, book: string): Step[] {
  const { report, events } = call;
  const fills = events.filter(({ name }) => name === "fill").map(({ attributes }) => attributes);
  const caller = fills.length > 0 ? (fills[0].taker ?? callerOf(call, book)) : undefined;
  const own = orderStep(report.action, report, book);
  const steps: Step[] = own ? [own] : [];
  const recipient = fills.length > 0 ? swapRecipient(call, caller, book) : undefined;
  let fillIndex = 0;
  events.forEach(({ name, attributes }, index) => {
    if (name !== "fill") {
      const step = orderStep(name, attributes, book);
      return void (step && steps.push(step));
    }
    // `match_orders` emits the two fills of a crossing in a row, and a batch reports an operation after its fills.
    const partner = report.action === "match_orders" ? fills[fillIndex++ ^ 1] : undefined;
    const operation =
      report.action === "batch" && events.find((each, at) => at > index && OWN_ORDERS.includes(each.name));
    const takerOrderId = operation ? operation.attributes.order_id : own?.orderId;
    const next = events[index + 1];
    const isRefunded = next?.name === "refund" && next.attributes.order_id === attributes.order_id;
    const refund = isRefunded ? units(next.attributes.refund) : 0n;
    steps.push({
      kind: "fill",
      orderId: Number(attributes.order_id),
      maker: attributes.maker!,
      taker: caller,
      sold: readAssetText(attributes.sold!, book),
      paid: readAssetText(attributes.paid!, book),
      closes: attributes.taker === undefined ? undefined : attributes.closed === "true",
      lockedBefore: attributes.closed ? units(attributes.sold) + refund : undefined,
      crossedWith: partner && Number(partner.order_id),
      recipient,
      takerOrderId: takerOrderId === undefined ? undefined : Number(takerOrderId),
    });
  });
  return steps;
}

/** In the order in which they happened. Only events of that very contract count, whoever called it. */
export const readSteps = (events: readonly TxEvent[], book: string): Step[] =>
  callsIn(events, book).flatMap((call) => stepsOf(call, book));
