// The calls that Limitbook, Oraiswap's order book and Mirror's release have in common.
import type { Asset } from "../client/asset";
import { addedGas, atom, type Gas, usd } from "./exchange";
import { openLimitbook, openOraiswap, type Quote, type Venue } from "./venues";

export interface ComparedCall {
  readonly name: string;
  readonly limitbook: Gas;
  readonly oraiswap: Gas;
  /** Recorded, since its interface is too old for this host. Absent where Mirror has no such call. */
  readonly mirror?: Omit<Gas, "whole">;
}

export interface GasComparison {
  readonly calls: readonly ComparedCall[];
  readonly fileBytes: { readonly limitbook: number; readonly oraiswap: number; readonly mirror: number };
}

const MIRROR_FILE_BYTES = 272_926;
const MIRROR: Record<string, Omit<Gas, "whole">> = {
  "submit, coin": { total: 22_596, storage: 21_703, instructions: 387, other: 506 },
  "submit, token": { total: 22_605, storage: 21_703, instructions: 396, other: 506 },
  "part fill": { total: 20_939, storage: 19_400, instructions: 698, other: 841 },
  "whole fill": { total: 5_521, storage: 4_050, instructions: 624, other: 847 },
  cancel: { total: 4_939, storage: 4_083, instructions: 432, other: 424 },
  "submit + part fill + cancel": { total: 48_474, storage: 45_186, instructions: 1_517, other: 1_771 },
  "query one order": { total: 2_909, storage: 2_047, instructions: 381, other: 481 },
  "query 30 orders of a bidder": { total: 96_588, storage: 70_155, instructions: 12_200, other: 14_233 },
};

const RESTING_ORDERS = 100;
const MILLION = 1_000_000n;

/** Fails if the trade did not happen, since a call that did less would look cheap. */
async function trade(venue: Venue, send: () => Promise<Gas>, proceeds: Asset): Promise<Gas> {
  const balance = (): Promise<bigint> => venue.holds("taker", proceeds);
  const before = await balance();
  const gas = await send();
  const gained = (await balance()) - before;
  if (gained * 1000n < proceeds.amount * 999n)
    throw new Error(`a trade gave ${gained}, not ${proceeds.amount}`);
  return gas;
}

/** The orders and calls of the run in which Mirror's figures were recorded. */
export async function mirrorCalls(venue: Venue): Promise<Record<string, Gas>> {
  const { exchange } = venue;
  const token = (amount: bigint): Asset => exchange.token(amount);
  const submit = (offer: Asset, ask: Asset): Promise<Gas> =>
    exchange.send("maker", venue.submit({ offer, ask }));
  const fill = (id: number, offer: Asset, ask: Asset): Promise<Gas> =>
    trade(venue, () => exchange.send("taker", venue.fill(id, { offer, ask })), ask);
  for (let i = 0n; i < RESTING_ORDERS; i++) {
    if (i % 2n) await submit(usd(5n * MILLION + 997n * i), token(MILLION));
    else await submit(token(MILLION), usd(500n * MILLION + 997n * i));
  }
  const coinOrder = await submit(usd(10n * MILLION), token(MILLION));
  const tokenOrder = await submit(token(MILLION), usd(12n * MILLION));
  const partFill = await fill(RESTING_ORDERS + 1, token(400_000n), usd(4n * MILLION));
  const wholeFill = await fill(RESTING_ORDERS + 2, usd(12n * MILLION), token(MILLION));
  const cancel = await exchange.send("maker", venue.cancel(RESTING_ORDERS + 1, exchange.tokenInfo));
  return {
    "submit, coin": coinOrder,
    "submit, token": tokenOrder,
    "part fill": partFill,
    "whole fill": wholeFill,
    cancel,
    "submit + part fill + cancel": addedGas(coinOrder, partFill, cancel),
    "query one order": await exchange.query(venue.order(7, exchange.tokenInfo)),
    "query 30 orders of a bidder": await exchange.query(
      venue.ordersOf(exchange.chain.address("maker"), exchange.tokenInfo),
    ),
  };
}

/** Ten makers at ten prices, with an eleventh order behind them. */
export async function swapThroughTen(venue: Venue): Promise<Gas> {
  const { exchange } = venue;
  const asks = Array.from({ length: 11 }, (_, i) => 12n * MILLION + 10_000n * BigInt(i));
  for (const [i, ask] of asks.entries()) {
    await exchange.send(`maker ${i % 10}`, venue.submit({ offer: exchange.token(MILLION), ask: usd(ask) }));
  }
  const offer = usd(asks.slice(0, 10).reduce((sum, ask) => sum + ask));
  const ask = exchange.token(10n * MILLION);
  return trade(venue, () => exchange.send("taker", venue.swap({ offer, ask })), ask);
}

/** Ten bids and ten asks between two coins, each moved to a new price. */
async function requoteTwenty(venue: Venue): Promise<Gas> {
  const quotes = (shift: bigint): Quote[] =>
    Array.from({ length: 20 }, (_, i) =>
      i < 10
        ? { offer: atom(MILLION), ask: usd(11n * MILLION + 10_000n * BigInt(i) + shift) }
        : { offer: usd(9n * MILLION), ask: atom(MILLION + 1_000n * BigInt(i) - shift) },
    );
  await venue.exchange.send("maker", ...quotes(0n).map(venue.submit));
  return venue.exchange.send(
    "maker",
    ...venue.requote(quotes(500n).map((quote, i) => ({ ...quote, id: i + 1 }))),
  );
}

async function measure(open: () => Promise<Venue>): Promise<{ gas: Record<string, Gas>; fileBytes: number }> {
  const venue = await open();
  const gas = {
    ...(await mirrorCalls(venue)),
    "swap through 10 makers": await swapThroughTen(await open()),
    "requote 20 orders": await requoteTwenty(await open()),
  };
  return { gas, fileBytes: venue.fileBytes };
}

export async function compareGas(): Promise<GasComparison> {
  const ours = await measure(openLimitbook);
  const theirs = await measure(openOraiswap);
  return {
    calls: Object.entries(ours.gas).map(([name, limitbook]) => ({
      name,
      limitbook,
      oraiswap: theirs.gas[name],
      mirror: MIRROR[name],
    })),
    fileBytes: { limitbook: ours.fileBytes, oraiswap: theirs.fileBytes, mirror: MIRROR_FILE_BYTES },
  };
}
