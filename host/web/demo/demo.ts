// A market to look at and to trade on: a chain in memory with a past, a market maker, a crowd and the keeper.
import { setTimeout as sleep } from "node:timers/promises";
import { Chain, type ChainOptions } from "../../chain";
import { CLOCK } from "../../chain/blocks/ledger-options";
import { type Asset, coinsOf, withAmount } from "../../client/asset";
import { powerOfTen } from "../../client/decimal";
import type { GasPrice } from "../../client/gas-price";
import { LimitOrderClient } from "../../client/limit-order-client";
import { DEFAULT_FILLS } from "../../client/order-cost";
import { Keeper } from "../../keeper/keeper";
import { Pool } from "../../keeper/pool";
import { makePast, PAST_MINUTES } from "./past";
import { FairPrice, MARKETS } from "./script";
import { MarketMaker, takeSome } from "./traders";

const ROUND_MS = 2_500;
const ROUNDS_PER_POOL_SWAP = 8;
const FUNDS = powerOfTen(18);
const POOL_BASE_UNITS = 10_000n * powerOfTen(6);
/** A swap of this share of a reserve moves the pool's price by more than its commission. */
const POOL_SWAP_PARTS = 250n;

export type PoolMaker = (sender: string, assets: readonly Asset[]) => Promise<string>;

export class Demo {
  private readonly prices = MARKETS.map((market) => new FairPrice(market));
  private readonly maker: MarketMaker;
  private readonly crowd: LimitOrderClient;

  private constructor(
    readonly chain: Chain,
    private readonly book: LimitOrderClient,
  ) {
    this.maker = new MarketMaker(book);
    this.crowd = book.withSender(chain.address("demo crowd"));
  }

  /** Its past ends at the wall clock, which the chain follows from then on. */
  static async create(): Promise<Demo> {
    let minutesAgo = PAST_MINUTES + 1;
    const chain = new Chain({ [CLOCK]: () => Date.now() - minutesAgo * 60_000 } as ChainOptions);
    const demo = new Demo(chain, await LimitOrderClient.deploy(chain, chain.address("demo market maker")));
    const assets = [MARKETS[0].quote, ...MARKETS.map(({ base }) => base)];
    const funds = (units: bigint): Asset[] => assets.map((info) => withAmount(info, units));
    await chain.mint(demo.keeperAddress, coinsOf(funds(FUNDS)));
    for (const trader of [demo.book, demo.crowd]) {
      await chain.mint(trader.sender, coinsOf(funds(2n * FUNDS)));
      await trader.deposit(funds(FUNDS));
    }
    await makePast(demo.book, demo.crowd, demo.prices, (minutes) => (minutesAgo = minutes));
    await demo.maker.requote(demo.prices);
    return demo;
  }

  get contract(): string {
    return this.book.address;
  }

  get keeperAddress(): string {
    return this.chain.address("demo keeper");
  }

  /** Gives a function that plays one round. The first market gets a pool, which the keeper trades against. */
  async open(makePool: PoolMaker, gasPrice: GasPrice): Promise<() => Promise<void>> {
    const { chain, book, crowd, maker, prices } = this;
    const { base, quote, tickPlaces } = MARKETS[0];
    const quoteUnits = (POOL_BASE_UNITS * BigInt(prices[0].ticks)) / powerOfTen(tickPlaces);
    const reserves = [withAmount(base, POOL_BASE_UNITS), withAmount(quote, quoteUnits)];
    const pool = new Pool(chain, await makePool(crowd.sender, reserves));
    const market = { chain, book, pool, gasPrice, account: this.keeperAddress, asset: quote, other: base };
    const keeper = new Keeper({ ...market, minProfit: 0n, maxFills: DEFAULT_FILLS }, () => {});
    let round = 0;
    return async () => {
      for (const price of prices) {
        price.wander(ROUND_MS / 60_000);
        if (Math.random() < 0.7) await takeSome(crowd, price);
      }
      if (round % ROUNDS_PER_POOL_SWAP === 0) {
        const sold = reserves[Math.random() < 0.5 ? 0 : 1];
        const swap = await pool.quote(withAmount(sold, sold.amount / POOL_SWAP_PARTS));
        if (swap) await chain.executeMultiple(crowd.sender, [pool.swap(swap, swap.returned / 2n)]);
      }
      await keeper.step();
      if (round++ % 2 === 1) await maker.requote(prices);
    };
  }
}

/** A visitor can upset a round, as by emptying the book. The next one puts that right. */
export async function playRounds(
  play: () => Promise<void>,
  stop: AbortSignal,
  onError: (error: unknown) => void,
): Promise<void> {
  while (!stop.aborted) {
    await play().catch(onError);
    await sleep(ROUND_MS * (0.6 + 0.8 * Math.random()), undefined, { signal: stop }).catch(() => {});
  }
}
