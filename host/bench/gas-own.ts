// The calls that only Limitbook has, the dearer cases of the common ones, and gas in a large book.
import type { ExecuteInstruction } from "../chain";
import { assetInfoJson, assetJson } from "../client/asset";
import { batch, placeOrder, pricedOrderJson, submitOrder } from "../client/limit-order-messages";
import type { Execution, NewOrder, PricedOrder } from "../client/limit-order-types";
import { atom, type Gas, usd } from "./exchange";
import { openLimitbook, pricedOrder, type Quote } from "./venues";

const MILLION = 1_000_000n;
const sell = (price: bigint): Quote => ({ offer: atom(MILLION), ask: usd(price * MILLION) });
const buy = (price: bigint): Quote => ({ offer: usd(price * MILLION), ask: atom(MILLION) });
const ASKS = { offer_asset_info: assetInfoJson(atom(0n)), ask_asset_info: assetInfoJson(usd(0n)) };
const PAIR = { asset_infos: Object.values(ASKS) };

/** Each call meets the same book: 20 asks of one maker from 12 uusd up, then one that offers a token. */
export async function ownGas(): Promise<Record<string, Gas>> {
  const venue = await openLimitbook();
  const { exchange } = venue;
  const { chain } = exchange;
  const submit = (quote: Quote, options: Partial<NewOrder>): ExecuteInstruction =>
    submitOrder(exchange.address, { ...quote, ...options });
  const place = (quote: Quote, options: Partial<PricedOrder> = {}): ExecuteInstruction =>
    placeOrder(exchange.address, { ...pricedOrder(quote), ...options });
  const send = (account: string, message: object): Promise<Gas> =>
    exchange.send(account, exchange.call(message));
  const update = (offer: bigint, ask: bigint): Promise<Gas> =>
    send("maker", { update_order: { order_id: 1, offer_amount: String(offer), ask_amount: String(ask) } });
  const take = (execution: Execution): Promise<Gas> =>
    exchange.send("taker", submit(buy(12n), { execution }));
  const blockMakerAndFill = async (): Promise<Gas> => {
    await chain.setBlocked(chain.address("maker"));
    return exchange.send("taker", venue.fill(1, buy(12n)));
  };
  const tokenOrder = { offer: exchange.token(MILLION), ask: usd(12n * MILLION) };
  const asks = Array.from({ length: 20 }, (_, i) => sell(12n + BigInt(i)));
  await exchange.send("maker", ...asks.map(venue.submit), venue.submit(tokenOrder));

  const cases: Record<string, () => Promise<Gas>> = {
    "submit, the first of its pair": () =>
      exchange.send("maker", venue.submit({ ...tokenOrder, ask: atom(MILLION) })),
    "submit, after the newest order closed": async () => {
      await send("maker", { cancel_order: { order_id: 21 } });
      return exchange.send("maker", venue.submit(tokenOrder));
    },
    "whole fill, not of the newest order": async () => {
      await exchange.send("maker", venue.submit(sell(12n)));
      return exchange.send("taker", venue.fill(21, { offer: tokenOrder.ask, ask: tokenOrder.offer }));
    },
    "whole fill, the maker cannot be paid": blockMakerAndFill,
    "submit with an expiry": () =>
      exchange.send("maker", submit(sell(12n), { expires: { height: 5_000_000 } })),
    post_only: () => exchange.send("taker", submit(buy(11n), { execution: "post_only" })),
    "match, one fill and a remainder": () =>
      exchange.send(
        "taker",
        submit({ offer: usd(24n * MILLION), ask: atom(2n * MILLION) }, { execution: "match" }),
      ),
    "immediate_or_cancel, one fill": () => take("immediate_or_cancel"),
    "fill_or_kill, one fill": () => take("fill_or_kill"),
    "swap, one fill": () => exchange.send("taker", venue.swap(buy(12n))),
    "place_order, resting": () => exchange.send("maker", place(sell(12n))),
    "place_order with a client id": () => exchange.send("maker", place(sell(12n), { clientId: "ask-1" })),
    "place_order, one fill": () => exchange.send("taker", place(buy(12n))),
    "place_order, one fill and a remainder": () =>
      exchange.send("taker", place(buy(12n), { quantity: 2n * MILLION })),
    "update_order, the price alone": async () => {
      await exchange.send("maker", place(sell(12n)));
      return send("maker", { update_order: { order_id: 22, price: "11.5" } });
    },
    "update_order, a size cut": () => update(MILLION / 2n, 6n * MILLION),
    "update_order, a new price": () => update(MILLION, 13n * MILLION),
    "batch of 20 cancels and 20 orders": () => {
      const cancels = asks.map((_, i) => ({ cancel: i + 1 }));
      const operations = [...cancels, ...asks.map((quote) => ({ submit: quote }))];
      return exchange.send("maker", batch(exchange.address, { operations, funds: [] }));
    },
    "cancel_all, 20 orders": () => send("maker", { cancel_all: { limit: 20 } }),
    "match_orders, one trade": async () => {
      await exchange.send("taker", venue.submit({ offer: usd(12_500_000n), ask: atom(MILLION) }));
      return send("maker 0", { match_orders: PAIR });
    },
    "refund_expired, one order": async () => {
      const expires = { at_height: (await chain.getHeight()) + 2 };
      await send("maker", { update_order: { order_id: 1, expires } });
      return send("taker", { refund_expired: { order_ids: [1] } });
    },
    claim: async () => {
      await blockMakerAndFill();
      return send("maker", { claim: { asset_info: ASKS.ask_asset_info, to: chain.address("taker") } });
    },
    "query book, 10 orders": () => exchange.query({ book: ASKS }),
    "query depth, 10 levels": () => exchange.query({ depth: ASKS }),
    "query simulate_swap, one fill": () =>
      exchange.query({
        simulate_swap: { offer_asset: assetJson(usd(12n * MILLION)), ask_asset_info: ASKS.offer_asset_info },
      }),
    "query simulate_order, one fill": () =>
      exchange.query({ simulate_order: pricedOrderJson(pricedOrder(buy(12n))) }),
    "query simulate_fill": () => exchange.query({ simulate_fill: { order_id: 1 } }),
    "query simulate_match, no overlap": () => exchange.query({ simulate_match: PAIR }),
    "query claims, none": () => exchange.query({ claims: { address: chain.address("maker") } }),
    "query last_order_id": () => exchange.query({ last_order_id: {} }),
    "query config": () => exchange.query({ config: {} }),
  };
  const start = await chain.snapshot();
  const gas: Record<string, Gas> = {};
  for (const [name, run] of Object.entries(cases)) {
    await chain.restore(start);
    gas[name] = await run();
  }
  return { ...gas, ...(await exchange.instantiateAndMigrate()) };
}

export interface GasAtSize {
  readonly restingOrders: number;
  readonly submit: number;
  readonly cancel: number;
  readonly bestPrice: number;
}

const BATCH_SIZE = 100;

/** Contract gas as one book grows through these sizes, each a multiple of 100. */
export async function gasAtSizes(sizes: readonly number[]): Promise<GasAtSize[]> {
  const venue = await openLimitbook();
  const { exchange } = venue;
  const rows: GasAtSize[] = [];
  let count = 0;
  for (const restingOrders of sizes) {
    for (; count < restingOrders; count += BATCH_SIZE) {
      // Each order is the best so far, so that the lookup meets the longest ids.
      const operations = Array.from({ length: BATCH_SIZE }, (_, i) => ({
        submit: { offer: atom(MILLION), ask: usd(13n * MILLION - BigInt(count + i)) },
      }));
      const funds = atom(BigInt(BATCH_SIZE) * MILLION);
      await exchange.send("maker", batch(exchange.address, { operations, funds: [funds] }));
    }
    const before = await exchange.chain.snapshot();
    const bestPrice = (await exchange.query({ book: { ...ASKS, limit: 1 } })).total;
    const submit = (await exchange.send("maker", venue.submit(sell(12n)))).total;
    const cancel = (await exchange.send("maker", venue.cancel(count, atom(0n)))).total;
    rows.push({ restingOrders, submit, cancel, bestPrice });
    await exchange.chain.restore(before);
  }
  return rows;
}
