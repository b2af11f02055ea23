// How a command reports a transaction.
import type { CallTrace } from "../chain";
import { type Asset, type AssetInfo, assetName, readAssetText, sameAsset } from "../client/asset";
import type { Coin, TxResult } from "../client/chain-client";
import { contractEvents } from "../client/events";
import type { BalanceChange, Fill, Receipt } from "../client/limit-order-types";
import type { Context } from "./command";
import { showFee } from "./outcome";
import { NodeSession, type Session } from "./session";
import { grouped } from "./table";
import type { Line } from "./terminal";

type Payouts = Partial<Pick<Receipt, "held" | "credited">>;

export const everyCall = (trace: readonly CallTrace[]): CallTrace[] =>
  trace.flatMap((call) => [call, ...everyCall(call.calls)]);

/** For a transaction that has landed, which a node that goes away must not turn into a failure. */
export const showLanded = ({ currencies }: Session, asset: Asset): Promise<string> =>
  currencies.show(asset).catch(() => `${asset.amount} smallest units of ${assetName(asset)}`);

const sumFor = (changes: readonly BalanceChange[] = [], owner: string, info: AssetInfo): bigint =>
  changes.reduce(
    (sum, change) =>
      sum + (change.owner === owner && sameAsset(change.asset, info) ? change.asset.amount : 0n),
    0n,
  );

/** Where a transaction's payout of an asset to an account went. */
export function destinationOf(
  { held, credited }: Payouts,
  owner: string,
  info: AssetInfo,
): "wallet" | "balance" | "held" {
  if (sumFor(held, owner, info) > 0n) return "held";
  return sumFor(credited, owner, info) > 0n ? "balance" : "wallet";
}

/** How much of a refund did not become a claim. */
export function delivered({ held }: Payouts, owner: string, refund: Asset): bigint {
  const rest = refund.amount - sumFor(held, owner, refund);
  return rest > 0n ? rest : 0n;
}

/** What the order that a transaction leaves resting offers and asks. */
export function restingIn({ events }: TxResult, book: string): { offer: bigint; ask: bigint } {
  const report = contractEvents(events, book, "wasm").findLast(
    ({ offer_asset }) => offer_asset !== undefined,
  );
  const units = (text: string | undefined): bigint => (text ? readAssetText(text).amount : 0n);
  return { offer: units(report?.offer_asset), ask: units(report?.ask_asset) };
}

export interface Closing {
  readonly orderId: number;
  readonly maker: string;
  readonly refund: Asset;
  readonly reason: string;
}

/** The orders that a transaction closed with some of their offer left. */
export const closingsIn = ({ events }: TxResult, book: string): Closing[] =>
  contractEvents(events, book, "wasm-refund").map(({ order_id, maker, refund, reason }) => ({
    orderId: Number(order_id),
    maker: String(maker),
    refund: readAssetText(String(refund), book),
    reason: String(reason),
  }));

async function showPayout(
  session: Session,
  payouts: Payouts,
  owner: string,
  asset: Asset,
  back = "",
): Promise<string> {
  const amount = `${await showLanded(session, asset)}${back}`;
  const phrases = {
    wallet: `got ${amount}`,
    balance: `got ${amount} in its balance`,
    held: `is owed ${amount}`,
  };
  return phrases[destinationOf(payouts, owner, asset)];
}

async function showFill(
  session: Session,
  payouts: Payouts,
  { orderId, maker, sold, paid }: Fill,
): Promise<string> {
  const [gave, got] = [await showLanded(session, sold), await showPayout(session, payouts, maker, paid)];
  return `  order ${orderId}: ${session.nameOf(maker)} gave ${gave} and ${got}`;
}

const REASONS: Readonly<Record<string, string>> = {
  expired: "had expired",
  dust: "had too little left to trade",
  self_trade: "would have traded with its owner",
};

async function showClosing(session: Session, payouts: Payouts, closing: Closing): Promise<string> {
  const { orderId, maker, refund, reason } = closing;
  const got = await showPayout(session, payouts, maker, refund, " back");
  return `  order ${orderId} ${REASONS[reason] ?? reason} and is closed: ${session.nameOf(maker)} ${got}`;
}

const showHeld = async (session: Session, { owner, asset }: BalanceChange): Promise<string> =>
  `${await showLanded(session, asset)} could not be delivered to ${session.nameOf(owner)}. ` +
  'The order book holds it for "limitbook claim".';

/** Says that a node is being waited for; the embedded chain answers at once. */
export function announce({ terminal }: Context, session: Session, doing = "Sending"): void {
  if (session instanceof NodeSession) terminal.progress(`${doing}, and waiting for a block…`);
}

/** The fee of all the command's transactions on a node, and the warnings of `json` with those of the session. */
function costsOf(session: Session, json: object = {}): { fee?: Coin[]; warnings?: string[] } {
  const costs = session instanceof NodeSession ? { fee: session.chain.feesPaid } : {};
  const { warnings = [] } = json as { warnings?: string[] };
  return session.warnings.length > 0 ? { ...costs, warnings: [...warnings, ...session.warnings] } : costs;
}

/** For a result of several transactions, which has no receipt. */
export function printWithFee(
  { terminal }: Context,
  session: Session,
  json: object,
  lines: readonly Line[],
): void {
  const costs = costsOf(session, json);
  terminal.print({ ...json, ...costs }, lines);
  // Scripts take an address from the last line of standard output.
  if (costs.fee) terminal.progress(`Paid a fee of ${showFee(costs.fee)}.`);
}

/** `book` is the contract whose events are read, and whose own gas is shown where the chain tells it. */
export async function printReceipt(
  { terminal }: Context,
  session: Session,
  receipt: TxResult & Partial<Receipt>,
  { json, lines, book }: { json: object; lines: readonly Line[]; book?: string },
): Promise<void> {
  const { transactionHash, height, gasUsed, fills, held, credited, trace = [] } = receipt;
  const closed = book === undefined ? undefined : closingsIn(receipt, book);
  const ownGas = everyCall(trace).reduce(
    (sum, call) => sum + (call.target === book ? call.contractGas.total : 0),
    0,
  );
  const footer = [`block ${height}`, `gas ${grouped(gasUsed)}`];
  if (ownGas > 0) footer.push(`of which ${grouped(ownGas)} in the order book's code`);
  const costs = costsOf(session, json);
  if (costs.fee) footer.push(`fee ${showFee(costs.fee)}`, `transaction ${transactionHash}`);
  const details = await Promise.all([
    ...(held ?? []).map((change) => showHeld(session, change)),
    ...(fills ?? []).map((fill) => showFill(session, receipt, fill)),
    ...(closed ?? []).map((closing) => showClosing(session, receipt, closing)),
  ]);
  terminal.print({ ...json, fills, closed, held, credited, height, transactionHash, gasUsed, ...costs }, [
    ...lines,
    ...details,
    { text: `  ${footer.join(", ")}`, tone: "dim" },
  ]);
}

/** Several transactions of one command, as one. */
export function joined(receipts: readonly Receipt[]): Receipt {
  return {
    ...receipts.at(-1)!,
    gasUsed: receipts.reduce((sum, { gasUsed }) => sum + gasUsed, 0n),
    events: receipts.flatMap(({ events }) => events),
    trace: receipts.flatMap(({ trace = [] }) => trace),
    held: receipts.flatMap(({ held }) => held),
    credited: receipts.flatMap(({ credited }) => credited),
  };
}

export const showExchange = (paid: string, received: string, useBalance?: boolean): string =>
  useBalance
    ? `Paid ${paid} from the balance, and received ${received} into it.`
    : `Paid ${paid} and received ${received}.`;
