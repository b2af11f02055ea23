// The same trading actions in the messages of Limitbook and of Oraiswap's order book.
import { statSync } from "node:fs";
import type { ExecuteInstruction } from "../chain";
import { type Asset, type AssetInfo, assetInfoJson, assetJson, payWith } from "../client/asset";
import { balanceOf, infoOf, sameAsset } from "../client/asset";
import { formatRatio } from "../client/decimal";
import * as messages from "../client/limit-order-messages";
import { LimitOrderReader } from "../client/limit-order-reader";
import type { PricedOrder } from "../client/limit-order-types";
import { wasmFiles } from "../client/wasm-files";
import { ACCOUNTS, atom, Exchange, usd } from "./exchange";

const DEPOSIT = 10n ** 10n;
const PRICE_DIGITS = 12;

export interface Quote {
  readonly offer: Asset;
  readonly ask: Asset;
}

/** Every pair in the benchmark has uusd on one side. */
export interface Venue {
  readonly exchange: Exchange;
  readonly fileBytes: number;
  submit(quote: Quote): ExecuteInstruction;
  /** What an account can use of an asset, wherever its proceeds go. */
  holds(account: string, asset: AssetInfo): Promise<bigint>;
  /** Pays `offer` for `ask` out of the order with this id, which has the best price. */
  fill(id: number, trade: Quote): ExecuteInstruction;
  cancel(id: number, base: AssetInfo): ExecuteInstruction;
  /** Spends `offer` on the best orders. `ask` is what their worst price gives for it. */
  swap(trade: Quote): ExecuteInstruction;
  /** The cheapest way to move the orders with these ids to new prices, in one transaction. */
  requote(orders: readonly (Quote & { id: number })[]): ExecuteInstruction[];
  order(id: number, base: AssetInfo): object;
  ordersOf(bidder: string, base: AssetInfo): object;
}

const walletOf =
  ({ chain }: Exchange): Venue["holds"] =>
  (account, asset) =>
    balanceOf(chain, chain.address(account), asset);

const buys = ({ offer }: Quote): boolean => "denom" in offer && offer.denom === "uusd";
const baseAndQuote = (quote: Quote): Asset[] =>
  buys(quote) ? [quote.ask, quote.offer] : [quote.offer, quote.ask];

/** The same order as a quantity and a price. */
export function pricedOrder(order: Quote): PricedOrder {
  const [base, quote] = baseAndQuote(order);
  const price = formatRatio(quote.amount, base.amount, PRICE_DIGITS);
  return {
    side: buys(order) ? "buy" : "sell",
    base: infoOf(base),
    quote: infoOf(quote),
    quantity: base.amount,
    price,
  };
}

export async function openLimitbook(): Promise<Venue> {
  const exchange = await Exchange.open(wasmFiles.limitOrder, () => ({}));
  return {
    exchange,
    fileBytes: statSync(wasmFiles.limitOrder).size,
    submit: (quote) => messages.submitOrder(exchange.address, quote),
    holds: walletOf(exchange),
    fill: (id, { offer }) => messages.executeOrder(exchange.address, id, offer),
    cancel: (order_id) => exchange.call({ cancel_order: { order_id } }),
    swap: ({ offer, ask }) => messages.swap(exchange.address, { offer, minReceive: ask }),
    requote(orders) {
      const operations = orders.map(({ id, offer, ask }) => ({
        update: { orderId: id, offerAmount: offer.amount, askAmount: ask.amount },
      }));
      return [messages.batch(exchange.address, { operations, funds: [] })];
    },
    order: (order_id) => ({ order: { order_id } }),
    ordersOf: (bidder_addr) => ({ orders: { bidder_addr, limit: 30 } }),
  };
}

/**
 * The makers use `place_order` from their balances, and the taker may use its own. Everyone holds more of both
 * assets than is traded, so that no balance is made or emptied, which would cost less.
 */
export async function openOnBalances({ takerToo }: { takerToo: boolean }): Promise<Venue> {
  const venue = await openLimitbook();
  const { exchange } = venue;
  const { address, chain } = exchange;
  for (const account of ACCOUNTS) {
    await exchange.send(account, ...messages.deposit(address, [usd(DEPOSIT), exchange.token(DEPOSIT)]));
  }
  const submit: Venue["submit"] = (quote) =>
    messages.placeOrder(address, { ...pricedOrder(quote), useBalance: true });
  if (!takerToo) return { ...venue, submit };
  const reader = new LimitOrderReader(chain, address);
  return {
    ...venue,
    submit,
    holds: async (account, asset) =>
      (await reader.balances(chain.address(account))).find((held) => sameAsset(held, asset))?.amount ?? 0n,
    fill: (id, { offer }) => messages.executeOrder(address, id, offer, undefined, true),
    swap: ({ offer, ask }) => messages.swap(address, { offer, minReceive: ask, useBalance: true }),
  };
}

const ORAISWAP_WASM = require.resolve("@oraichain/oraidex-contracts-build/data/oraiswap-orderbook.wasm");

/** With no commission and no minimums, which is its cheapest setting. An order that crosses trades at once. */
export async function openOraiswap(): Promise<Venue> {
  const exchange = await Exchange.open(ORAISWAP_WASM, (admin) => ({
    reward_address: admin,
    commission_rate: "0",
  }));
  const pairOf = (base: AssetInfo): object[] => [base, usd(0n)].map(assetInfoJson);
  for (const base of [exchange.tokenInfo, atom(0n)]) {
    const [base_coin_info, quote_coin_info] = pairOf(base);
    const pair = { base_coin_info, quote_coin_info, min_quote_coin_amount: "0", refund_threshold: "0" };
    await exchange.send("maker", exchange.call({ create_order_book_pair: pair }));
  }
  const submit = (quote: Quote): ExecuteInstruction => {
    const order = { direction: buys(quote) ? "buy" : "sell", assets: baseAndQuote(quote).map(assetJson) };
    return payWith(exchange.address, quote.offer, { submit_order: order });
  };
  const cancel = (order_id: number, base: AssetInfo): ExecuteInstruction =>
    exchange.call({ cancel_order: { order_id, asset_infos: pairOf(base) } });
  return {
    exchange,
    fileBytes: statSync(ORAISWAP_WASM).size,
    submit,
    holds: walletOf(exchange),
    fill: (_id, trade) => submit(trade),
    cancel,
    swap(trade) {
      const order = { direction: buys(trade) ? "buy" : "sell", asset_infos: pairOf(baseAndQuote(trade)[0]) };
      return payWith(exchange.address, trade.offer, { submit_market_order: { ...order, slippage: "0.1" } });
    },
    // It has no update and no batch.
    requote: (orders) => [
      ...orders.map((order) => cancel(order.id, baseAndQuote(order)[0])),
      ...orders.map(submit),
    ],
    order: (order_id, base) => ({ order: { order_id, asset_infos: pairOf(base) } }),
    ordersOf: (bidder, base) => ({ orders: { asset_infos: pairOf(base), filter: { bidder }, limit: 30 } }),
  };
}
