import * as is from "./argument-rules";
import { checkCall } from "./argument-rules";
import { type Asset, type AssetInfo, assetInfoJson, type AssetJson, assetJson, readAsset } from "./asset";
import { atOneHeight, type ChainReader } from "./chain-client";
import { streamFills } from "./fill-stream";
import { newFeatureIn, unsupported } from "./first-release/features";
import { planOrder, quoteFill } from "./first-release/order-plan";
import * as answers from "./limit-order-answers";
import { optionalAmount, pricedOrderJson, swapOptionsJson } from "./limit-order-messages";
import type { FillQuote, Level, MatchQuote, Order, OrderQuote, PricedOrder } from "./limit-order-types";
import type {
  FillStreamOptions,
  PriceLevel,
  StreamedFill,
  SwapOptions,
  SwapQuote,
  Trade,
} from "./limit-order-types";
import { readPriceLevels } from "./price-levels";
import { plainPricedOrder } from "./spread-orders";
import { fillsByTransaction } from "./trade-history";

const ORDERS_PAGE = 30;
const CURSOR_PAGE = 100;
const DEPTH_READINGS = 4;

const SIDE = { offer: is.assetInfo, ask: is.assetInfo };

const sideJson = (offer: AssetInfo, ask: AssetInfo): object => ({
  offer_asset_info: assetInfoJson(offer),
  ask_asset_info: assetInfoJson(ask),
});

/** The queries of a limit order contract. Each list is whole, unless `limit` says otherwise. */
export class LimitOrderReader {
  constructor(
    protected readonly reader: ChainReader,
    readonly address: string,
  ) {
    checkCall("LimitOrderReader", arguments, { reader: is.chain, address: is.text });
  }

  /** Whether the book runs release 0.1.0. It asks each time, since a book can be migrated. */
  async isFirstRelease(): Promise<boolean> {
    checkCall("isFirstRelease", arguments, {});
    const format = await this.reader.queryContractRaw(
      this.address,
      new TextEncoder().encode("format_version"),
    );
    return format?.length === 1 && format[0] === 1;
  }

  async order(orderId: number): Promise<Order> {
    checkCall("order", arguments, { orderId: is.count });
    return answers.readOrder(await this.query({ order: { order_id: orderId } }));
  }

  /** Open orders by id, newest first unless `oldestFirst`. */
  async orders(filter: { owner?: string; limit?: number; oldestFirst?: boolean } = {}): Promise<Order[]> {
    checkCall("orders", arguments, { filter: is.ordersFilter });
    const { owner, limit = Infinity, oldestFirst } = filter;
    const orders: Order[] = [];
    const chain = atOneHeight(this.reader);
    while (orders.length < limit) {
      const page = await this.query<{ orders: answers.OrderJson[] }>(
        {
          orders: {
            bidder_addr: owner,
            start_after: orders.at(-1)?.id,
            limit: Math.min(ORDERS_PAGE, limit - orders.length),
            order_by: oldestFirst ? "asc" : "desc",
          },
        },
        chain,
      );
      orders.push(...page.orders.map(answers.readOrder));
      if (page.orders.length < ORDERS_PAGE) break;
    }
    return orders;
  }

  async lastOrderId(): Promise<number> {
    checkCall("lastOrderId", arguments, {});
    return (await this.query<{ last_order_id: number }>({ last_order_id: {} })).last_order_id;
  }

  /** The fillable orders that offer `offer` and ask `ask`, best price first. */
  async book(offer: AssetInfo, ask: AssetInfo, options: { limit?: number } = {}): Promise<Order[]> {
    checkCall("book", arguments, { ...SIDE, options: is.listOptions });
    const { limit = Infinity } = options;
    const orders = new Map<number, Order>();
    for await (const page of this.pages<answers.OrderJson>("book", "orders", sideJson(offer, ask), limit)) {
      for (const order of page.map(answers.readOrder)) {
        // An update between two pages can move an order to the later one, which then has its true place.
        orders.delete(order.id);
        orders.set(order.id, order);
      }
      if (orders.size >= limit) break;
    }
    return [...orders.values()].slice(0, limit);
  }

  /** The same side as `book`, summed by price. */
  async depth(offer: AssetInfo, ask: AssetInfo, options: { limit?: number } = {}): Promise<Level[]> {
    checkCall("depth", arguments, { ...SIDE, options: is.listOptions });
    const { limit = Infinity } = options;
    // Unless the client holds a height, an order can move between two pages. That shows when two readings differ.
    for (let reading = 1, previous = ""; ; reading++) {
      const pages: answers.LevelJson[][] = [];
      const levels: Level[] = [];
      // A level may go on in the next page, so it is whole only once another price follows.
      for await (const page of this.pages<answers.LevelJson>(
        "depth",
        "levels",
        sideJson(offer, ask),
        limit + 1,
      )) {
        pages.push(page);
        for (const level of page) answers.addLevel(levels, level);
        if (levels.length > limit) break;
      }
      const text = JSON.stringify(pages);
      if (
        pages.length === 1 ||
        "atOneHeight" in this.reader ||
        text === previous ||
        reading === DEPTH_READINGS
      )
        return levels.slice(0, limit);
      previous = text;
    }
  }

  /** Both sides of a pair by price, best first, in the terms of `placeOrder`. `limit` counts each side's levels. */
  async bidsAndAsks(
    base: AssetInfo,
    quote: AssetInfo,
    options: { limit?: number } = {},
  ): Promise<{ bids: PriceLevel[]; asks: PriceLevel[] }> {
    checkCall("bidsAndAsks", arguments, { base: is.assetInfo, quote: is.assetInfo, options: is.listOptions });
    const held = new LimitOrderReader(atOneHeight(this.reader), this.address);
    const side = (offer: AssetInfo, ask: AssetInfo): Promise<PriceLevel[]> =>
      readPriceLevels((limit) => held.book(offer, ask, { limit }), base, options.limit ?? Infinity);
    return { bids: await side(quote, base), asks: await side(base, quote) };
  }

  /** What `placeOrder` would do, given enough funds. `selfTrade` and `clientId` need `sender`. */
  async simulateOrder(order: PricedOrder & { readonly sender?: string }): Promise<OrderQuote> {
    checkCall("simulateOrder", arguments, { order: is.simulatedOrder });
    order = plainPricedOrder(order);
    if (await this.isFirstRelease()) return (await planOrder(this, this.reader, order)).quote;
    const simulate_order = { ...pricedOrderJson(order), sender: order.sender };
    return answers.readOrderQuote(await this.query({ simulate_order }));
  }

  /** What `executeOrder` would give for `amount`, by default all that the order asks. */
  async simulateFill(
    orderId: number,
    options: { amount?: bigint; minReceive?: bigint } = {},
  ): Promise<FillQuote> {
    checkCall("simulateFill", arguments, { orderId: is.count, options: is.simulateFillOptions });
    if (await this.isFirstRelease()) return quoteFill(this, this.reader, orderId, options);
    const [amount, min_receive] = [options.amount, options.minReceive].map(optionalAmount);
    return answers.readFillQuote(
      await this.query({ simulate_fill: { order_id: orderId, amount, min_receive } }),
    );
  }

  /** `selfTrade` needs `sender`. */
  async simulateSwap(
    offer: Asset,
    ask: AssetInfo,
    options: SwapOptions & { readonly sender?: string } = {},
  ): Promise<SwapQuote> {
    checkCall("simulateSwap", arguments, {
      offer: is.asset,
      ask: is.assetInfo,
      options: is.simulateSwapOptions,
    });
    await this.requireCurrentCode(newFeatureIn(options, "maxPrice", "minPrice", "selfTrade"));
    // Where orders trade with their owner's like any other, the sender makes no difference.
    const sender = options.sender !== undefined && (await this.isFirstRelease()) ? undefined : options.sender;
    const assets = { offer_asset: assetJson(offer), ask_asset_info: assetInfoJson(ask) };
    return answers.readSwapQuote(
      await this.query({ simulate_swap: { ...assets, ...swapOptionsJson(options), sender } }),
    );
  }

  async simulateMatch(a: AssetInfo, b: AssetInfo, options: { maxFills?: number } = {}): Promise<MatchQuote> {
    checkCall("simulateMatch", arguments, {
      a: is.assetInfo,
      b: is.assetInfo,
      options: is.simulateMatchOptions,
    });
    const simulate_match = { asset_infos: [a, b].map(assetInfoJson), max_fills: options.maxFills };
    return answers.readMatchQuote(await this.query({ simulate_match }));
  }

  /** What the contract keeps for `owner` outside of orders: deposits, proceeds, and undelivered payouts. */
  async balances(owner: string): Promise<Asset[]> {
    checkCall("balances", arguments, { owner: is.text });
    const balances: Asset[] = [];
    for await (const page of this.pages<AssetJson>("claims", "claims", { address: owner }, Infinity)) {
      balances.push(...page.map(readAsset));
    }
    return balances;
  }

  /** Another name for `balances`. */
  async claims(owner: string): Promise<Asset[]> {
    checkCall("claims", arguments, { owner: is.text });
    return this.balances(owner);
  }

  async minOrderSizes(): Promise<Asset[]> {
    checkCall("minOrderSizes", arguments, {});
    return (await this.query<{ min_order_sizes: AssetJson[] }>({ config: {} })).min_order_sizes.map(
      readAsset,
    );
  }

  /** Past fills that the node has indexed, oldest first: all, or the latest `limit`. Both heights are included. */
  async trades(filter: { fromHeight?: number; toHeight?: number; limit?: number } = {}): Promise<Trade[]> {
    checkCall("trades", arguments, { filter: is.tradesFilter });
    const { limit = Infinity } = filter;
    const search = { ...filter, limit: limit === Infinity ? undefined : limit };
    const found: Trade[] = [];
    for await (const fills of fillsByTransaction(this.reader, this.address, search)) {
      if (found.push(...fills.reverse()) >= limit) break;
    }
    // A search for a wrong address finds nothing, which would pass for a quiet market. A query fails.
    if (found.length === 0) await this.lastOrderId();
    return found.slice(0, limit).reverse();
  }

  /** Each fill once and in order, for as long as it is read. It throws rather than leave one out. */
  streamFills(options: FillStreamOptions = {}): AsyncGenerator<StreamedFill> {
    checkCall("streamFills", arguments, { options: is.fillStreamOptions });
    return streamFills(this.reader, this.address, options, () => this.lastOrderId());
  }

  /** Refuses a feature, if one is named, on a book of release 0.1.0. */
  protected async requireCurrentCode(feature: string | undefined): Promise<void> {
    if (feature && (await this.isFirstRelease())) throw unsupported(feature);
  }

  private async query<Answer>(query: object, chain = this.reader): Promise<Answer> {
    return (await chain.queryContractSmart(this.address, query)) as Answer;
  }

  private async *pages<Item>(
    name: string,
    list: string,
    fields: object,
    wanted: number,
  ): AsyncGenerator<Item[]> {
    const limit = Math.max(1, Math.min(CURSOR_PAGE, wanted));
    const chain = atOneHeight(this.reader);
    let next: string | null = null;
    do {
      const page: Record<string, unknown> = await this.query(
        {
          [name]: { ...fields, start_after: next, limit },
        },
        chain,
      );
      yield page[list] as Item[];
      next = page.next as string | null;
    } while (next !== null);
  }
}
