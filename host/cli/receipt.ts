// How a command reports a transaction.
import type { CallTrace } from "../chain";
import type { TxResult } from "../client/chain-client";
import type { Fill } from "../client/limit-order-types";
import type { Context } from "./command";
import { showAmount } from "../market/currencies";
import type { Currency } from "./names";
import { NodeSession, type Session } from "./session";
import { grouped } from "./table";
import type { Line } from "./terminal";
import { priceOf, type Side } from "../market/terms";
import { type Asset, sameAsset } from "../client/asset";

export const everyCall = (trace: readonly CallTrace[]): CallTrace[] =>
  trace.flatMap((call) => [call, ...everyCall(call.calls)]);

/** An exchange of two assets, as its maker sees it. */
export interface Deal {
  readonly side: Side;
  readonly base: Currency;
  readonly quote: Currency;
  readonly price: string;
}

export async function dealOf(session: Session, offer: Asset, ask: Asset): Promise<Deal> {
  const [base, quote] = await session.currencies.baseAndQuote(offer, ask);
  const side = sameAsset(base.info, offer) ? "sell" : "buy";
  const [goods, money] = side === "sell" ? [offer, ask] : [ask, offer];
  return {
    side,
    base,
    quote,
    price: goods.amount > 0n ? priceOf(goods.amount, base, money.amount, quote) : "",
  };
}

/** As in "sell 1.5 ATOM at 10.25 USD". */
export async function showTerms(session: Session, offer: Asset, ask: Asset): Promise<string> {
  const { side, base, quote, price } = await dealOf(session, offer, ask);
  return `${side} ${showAmount((side === "sell" ? offer : ask).amount, base)} at ${price} ${quote.symbol}`;
}

async function showFill(session: Session, { orderId, maker, sold, paid }: Fill): Promise<string> {
  const [gave, got] = [await session.currencies.show(sold), await session.currencies.show(paid)];
  return `  order ${orderId}: ${session.nameOf(maker)} gave ${gave} and got ${got}`;
}

/** Says that a node is being waited for; the embedded chain answers at once. */
export function announce({ terminal }: Context, session: Session, doing = "Sending"): void {
  if (session instanceof NodeSession) terminal.progress(`${doing}, and waiting for a block…`);
}

/** `book` is the contract whose own gas is shown where the chain tells it. */
export async function printReceipt(
  { terminal }: Context,
  session: Session,
  receipt: TxResult & { readonly fills?: readonly Fill[] },
  { json, lines, book }: { json: object; lines: readonly Line[]; book?: string },
): Promise<void> {
  const { transactionHash, height, gasUsed, fills, trace = [] } = receipt;
  const ownGas = everyCall(trace).reduce(
    (sum, call) => sum + (call.target === book ? call.contractGas.total : 0),
    0,
  );
  const footer = [`block ${height}`, `gas ${grouped(gasUsed)}`];
  if (ownGas > 0) footer.push(`of which ${grouped(ownGas)} in the order book's code`);
  if (session instanceof NodeSession) footer.push(`transaction ${transactionHash}`);
  terminal.print({ ...json, fills, height, transactionHash, gasUsed }, [
    ...lines,
    ...(await Promise.all((fills ?? []).map((fill) => showFill(session, fill)))),
    { text: `  ${footer.join(", ")}`, tone: "dim" },
  ]);
}
