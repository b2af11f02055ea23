import { type Asset, type AssetInfo, assetInfoJson, type AssetJson, assetJson } from "./asset";
import { readAsset, readAssetText } from "./asset";
import type { ChainReader, TxEvent } from "./chain-client";
import { contractEvents } from "./events";
import type { Fill, Level, MatchQuote, Order, SwapQuote, Trade } from "./limit-order-types";

interface OrderJson {
  order_id: number;
  bidder_addr: string;
  offer_asset: AssetJson;
  ask_asset: AssetJson;
  filled_offer_amount: string;
  filled_ask_amount: string;
  expires?: { at_height: number } | { at_time: string };
}

interface LevelJson {
  price: string;
  offer_amount: string;
  ask_amount: string;
  order_count: number;
}

const ORDERS_PAGE = 30;
const CURSOR_PAGE = 100;

function readOrder(json: OrderJson): Order {
  const offer = readAsset(json.offer_asset);
  const ask = readAsset(json.ask_asset);
  const { expires } = json;
  return {
    id: json.order_id,
    owner: json.bidder_addr,
    offer,
    ask,
    offerLeft: offer.amount - BigInt(json.filled_offer_amount),
    askLeft: ask.amount - BigInt(json.filled_ask_amount),
    expires: !expires
      ? "never"
      : "at_height" in expires
        ? { height: expires.at_height }
        : { timeNanos: BigInt(expires.at_time) },
  };
}

export function readFills(events: readonly TxEvent[], contract: string): Fill[] {
  return contractEvents(events, contract, "wasm-fill").map((fill) => ({
    orderId: Number(fill.order_id),
    maker: String(fill.maker),
    sold: readAssetText(String(fill.sold)),
    paid: readAssetText(String(fill.paid)),
  }));
}

const sideJson = (offer: AssetInfo, ask: AssetInfo): object => ({
  offer_asset_info: assetInfoJson(offer),
  ask_asset_info: assetInfoJson(ask),
});

/** The queries of a limit order contract. Each list is whole, unless `limit` says otherwise. */
export class LimitOrderReader {
  constructor(
    protected readonly reader: ChainReader,
    readonly address: string,
  ) {}

  async order(orderId: number): Promise<Order> {
    return readOrder(await this.query({ order: { order_id: orderId } }));
  }

  /** Open orders by id, newest first unless `oldestFirst`. */
  async orders(filter: { owner?: string; limit?: number; oldestFirst?: boolean } = {}): Promise<Order[]> {
    const { owner, limit = Infinity, oldestFirst } = filter;
    const orders: Order[] = [];
    while (orders.length < limit) {
      const page = await this.query<{ orders: OrderJson[] }>({
        orders: {
          bidder_addr: owner,
          start_after: orders.at(-1)?.id,
          limit: Math.min(ORDERS_PAGE, limit - orders.length),
          order_by: oldestFirst ? "asc" : "desc",
        },
      });
      orders.push(...page.orders.map(readOrder));
      if (page.orders.length < ORDERS_PAGE) break;
    }
    return orders;
  }

  async lastOrderId(): Promise<number> {
    return (await this.query<{ last_order_id: number }>({ last_order_id: {} })).last_order_id;
  }

  /** The fillable orders that offer `offer` and ask `ask`, best price first. */
  async book(
    offer: AssetInfo,
    ask: AssetInfo,
    { limit = Infinity }: { limit?: number } = {},
  ): Promise<Order[]> {
    const orders: Order[] = [];
    for await (const json of this.paged<OrderJson>("book", "orders", sideJson(offer, ask), limit)) {
      if (orders.length < limit) orders.push(readOrder(json));
      if (orders.length >= limit) break;
    }
    return orders;
  }

  /** The same side as `book`, summed by price. */
  async depth(
    offer: AssetInfo,
    ask: AssetInfo,
    { limit = Infinity }: { limit?: number } = {},
  ): Promise<Level[]> {
    const levels: Level[] = [];
    // A level may go on in the next page, so it is whole only once another price follows.
    for await (const json of this.paged<LevelJson>("depth", "levels", sideJson(offer, ask), limit + 1)) {
      const start = levels.at(-1)?.price === json.price ? levels.pop() : undefined;
      if (levels.length >= limit) break;
      levels.push({
        price: json.price,
        offerAmount: BigInt(json.offer_amount) + (start?.offerAmount ?? 0n),
        askAmount: BigInt(json.ask_amount) + (start?.askAmount ?? 0n),
        orderCount: json.order_count + (start?.orderCount ?? 0),
      });
    }
    return levels;
  }

  async simulateSwap(
    offer: Asset,
    ask: AssetInfo,
    { maxFills }: { maxFills?: number } = {},
  ): Promise<SwapQuote> {
    const answer = await this.query<Record<"spent" | "received" | "refund", string> & Steps>({
      simulate_swap: {
        offer_asset: assetJson(offer),
        ask_asset_info: assetInfoJson(ask),
        max_fills: maxFills,
      },
    });
    return {
      spent: BigInt(answer.spent),
      received: BigInt(answer.received),
      refund: BigInt(answer.refund),
      fillCount: answer.fills,
      maxFillsReached: answer.max_fills_reached,
    };
  }

  async simulateMatch(
    a: AssetInfo,
    b: AssetInfo,
    { maxFills }: { maxFills?: number } = {},
  ): Promise<MatchQuote> {
    const answer = await this.query<{ surplus: AssetJson[]; steps: number } & Steps>({
      simulate_match: { asset_infos: [a, b].map(assetInfoJson), max_fills: maxFills },
    });
    return {
      surplus: answer.surplus.map(readAsset),
      fillCount: answer.fills,
      steps: answer.steps,
      maxFillsReached: answer.max_fills_reached,
    };
  }

  /** Payouts that could not be delivered to `owner`, and wait for `claim`. */
  async claims(owner: string): Promise<Asset[]> {
    const claims: Asset[] = [];
    for await (const json of this.paged<AssetJson>("claims", "claims", { address: owner }, Infinity)) {
      claims.push(readAsset(json));
    }
    return claims;
  }

  async minOrderSizes(): Promise<Asset[]> {
    return (await this.query<{ min_order_sizes: AssetJson[] }>({ config: {} })).min_order_sizes.map(
      readAsset,
    );
  }

  /** Past fills, oldest first, from the blocks that the node has indexed. Both heights are included. */
  async trades({ fromHeight, toHeight }: { fromHeight?: number; toHeight?: number } = {}): Promise<Trade[]> {
    const conditions = [`wasm-fill._contract_address='${this.address}'`];
    if (fromHeight !== undefined) conditions.push(`tx.height>=${fromHeight}`);
    if (toHeight !== undefined) conditions.push(`tx.height<=${toHeight}`);
    const found = await this.reader.searchTx(conditions.join(" AND "));
    return found
      .filter(({ code }) => code === 0)
      .sort((a, b) => a.height - b.height || a.txIndex - b.txIndex)
      .flatMap(({ events, height, hash }) =>
        readFills(events, this.address).map((fill) => ({ ...fill, height, transactionHash: hash })),
      );
  }

  private async query<Answer>(query: object): Promise<Answer> {
    return (await this.reader.queryContractSmart(this.address, query)) as Answer;
  }

  private async *paged<Item>(
    name: string,
    list: string,
    fields: object,
    wanted: number,
  ): AsyncGenerator<Item> {
    const limit = Math.max(1, Math.min(CURSOR_PAGE, wanted));
    let next: string | null = null;
    do {
      const page: Record<string, unknown> = await this.query({
        [name]: { ...fields, start_after: next, limit },
      });
      yield* page[list] as Item[];
      next = page.next as string | null;
    } while (next !== null);
  }
}

interface Steps {
  fills: number;
  max_fills_reached: boolean;
}
