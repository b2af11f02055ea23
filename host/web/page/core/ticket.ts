// The order form: what is typed in it, and the order that this means.
import { formatDecimal, formatUnits } from "../../../client/decimal";
import type { Side } from "../../../client/limit-order-types";
import { offerAndAsk, type Pair } from "../../../market/currency";
import { rateOf, readPrice } from "../../../market/price";
import { readSlippage } from "../../../market/slippage";
import { checkWorth } from "../../../market/terms";
import type { Holding, Intent, Unit } from "../../wire";
import { heldIn } from "./funds";
import { readField, readUnits, withPoint } from "./typed";

export interface Ticket {
  readonly side: Side;
  readonly type: "limit" | "market";
  readonly price: string;
  readonly amount: string;
  /** Which asset `amount` counts. */
  readonly unit: Unit;
  /** Set while `unit` is one that a share chose: the trader's own, which comes back. */
  readonly ownUnit?: Unit;
  /** Whether `amount` is a share of the funds, and not typed. */
  readonly isShare?: boolean;
  readonly postOnly: boolean;
  /** As `readExpiry` takes it. */
  readonly expiry: string;
  /** In percent. */
  readonly slippage: string;
  readonly useBalance: boolean;
}

export const BLANK_TICKET: Ticket = {
  side: "buy",
  type: "limit",
  price: "",
  amount: "",
  unit: "base",
  postOnly: false,
  expiry: "never",
  slippage: "0.5",
  useBalance: false,
};

export interface TicketReading {
  /** Only if every field that counts is filled in and right. */
  readonly intent?: Intent;
  readonly errors: { readonly price?: unknown; readonly amount?: unknown; readonly slippage?: unknown };
}

export interface PricedPair extends Pair {
  /** In whole coins. */
  readonly usualPrice?: string;
}

/** As the contract takes it. */
export const readTypedPrice = (typed: string, pair: PricedPair): string =>
  readPrice(withPoint(typed, pair.usualPrice), pair);

/** The most of the base that so many units of the quote pay for. */
function quantityFor(quoteUnits: bigint, price: string): bigint {
  const { paid, bought } = rateOf(price);
  return (quoteUnits * bought) / paid;
}

function readLimit(ticket: Ticket, pair: PricedPair): TicketReading {
  const { side, unit, postOnly, expiry, useBalance } = ticket;
  const { value: price, error: priceError } = readField(ticket.price, (text) => readTypedPrice(text, pair));
  const { value: quantity, error } = readField(ticket.amount, (text) => {
    const units = readUnits(text, pair[unit]);
    if (price === undefined) return undefined;
    const quantity = unit === "base" ? units : quantityFor(units, price);
    if (quantity === 0n) throw new Error(`at this price that is less than any amount of ${pair.base.symbol}`);
    return checkWorth({ ...pair, side, quantity, price }).quantity;
  });
  const errors = { price: priceError, amount: error };
  if (price === undefined || quantity === undefined) return { errors };
  return { intent: { kind: "limit", side, quantity, price, postOnly, expiry, useBalance }, errors };
}

function readMarket(ticket: Ticket, pair: Pair): TicketReading {
  const { side, unit, useBalance } = ticket;
  const { value: amount, error } = readField(ticket.amount, (text) => readUnits(text, pair[unit]));
  const { value: slippage, error: slippageError } = readField(ticket.slippage, (text) =>
    formatDecimal(readSlippage(withPoint(text.replace(/%\s*$/, "")))),
  );
  const errors = { amount: error, slippage: slippageError };
  if (slippage === undefined) return { errors: { ...errors, slippage: slippageError ?? "give a slippage" } };
  if (amount === undefined) return { errors };
  return { intent: { kind: "market", side, amount, unit, slippage, useBalance }, errors };
}

export const readTicket = (ticket: Ticket, pair: PricedPair): TicketReading =>
  ticket.type === "limit" ? readLimit(ticket, pair) : readMarket(ticket, pair);

/**
 * Sizes the order as a share of `spendable`, which counts the asset that it pays with. The amount is stated in that
 * asset wherever the price is open, so that slippage can change what is received, and never what is needed.
 */
export function withShare(ticket: Ticket, pair: PricedPair, percent: number, spendable: bigint): Ticket {
  const budget = (spendable * BigInt(percent)) / 100n;
  const { side, type } = ticket;
  const unit = ticket.ownUnit ?? ticket.unit;
  const blank = { ...withoutAmount(ticket), isShare: true };
  const price = type === "limit" && readField(ticket.price, (text) => readTypedPrice(text, pair)).value;
  if (side === "buy" && unit === "base" && price) {
    return { ...blank, amount: formatUnits(quantityFor(budget, price), pair.base.decimals) };
  }
  const amount = formatUnits(budget, offerAndAsk(side, pair)[0].decimals);
  const paidIn = side === "buy" ? "quote" : "base";
  return { ...blank, amount, unit: paidIn, ownUnit: paidIn === unit ? undefined : unit };
}

/** A number that was typed for one asset means nothing in another. */
export const withUnit = (ticket: Ticket, unit: Unit): Ticket => ({
  ...ticket,
  unit,
  amount: "",
  ownUnit: undefined,
  isShare: undefined,
});

export const withoutAmount = (ticket: Ticket): Ticket => withUnit(ticket, ticket.ownUnit ?? ticket.unit);

/** A share is of one side's funds, and the unit that it chose is for one side and kind of order. Both end with them. */
export function withChanges(ticket: Ticket, changes: Partial<Ticket>): Ticket {
  const next = { ...ticket, ...changes };
  if (changes.amount !== undefined) return { ...next, isShare: undefined };
  const isOtherSide = next.side !== ticket.side;
  const isOutdated = ticket.ownUnit
    ? isOtherSide || next.type !== ticket.type
    : isOtherSide && ticket.isShare;
  return isOutdated ? withoutAmount(next) : next;
}

/** The side and a typed amount stay, since a click on the book must not turn a sale into a purchase. */
export const withPrice = (ticket: Ticket, price: string): Ticket =>
  withChanges(ticket, { type: "limit", price });

/** An empty deposit pays for nothing, so the choice goes with it. */
export function withFunds(ticket: Ticket, pair: Pair, holdings: readonly Holding[]): Ticket {
  const isEmpty = heldIn(holdings, offerAndAsk(ticket.side, pair)[0].info, true) === 0n;
  return ticket.useBalance && isEmpty ? { ...ticket, useBalance: false } : ticket;
}

export const onAnotherMarket = (ticket: Ticket): Ticket => ({
  ...withUnit(ticket, "base"),
  price: "",
  useBalance: false,
});
