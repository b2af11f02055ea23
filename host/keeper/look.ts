// One look at the market: what was read, and how many more requests it may take.
import { type Asset, type AssetInfo, assetName, balanceOf, sameAsset, withAmount } from "../client/asset";
import type { ExecuteInstruction } from "../client/chain-client";
import { type Cost, estimateCost, type Market, paysFeeIn } from "./market";
import { type Lot, lotOf } from "./order-walk";
import type { PoolQuote } from "./pool";
import { PoolCurve } from "./pool-curve";

/** A simulation may need the account's sequence first. */
export const SIMULATION_REQUESTS = 2;
const ORDERS_A_PAGE = 100;

/** The orders that offer one asset, and the direction of the pool that takes that asset in. */
export interface Side {
  readonly offered: AssetInfo;
  readonly lots: readonly Lot[];
  readonly curve: PoolCurve;
}

class OutOfRequestsError extends Error {
  override readonly name = "OutOfRequestsError";
}

export const isOutOfRequests = (error: unknown): boolean => error instanceof OutOfRequestsError;

export class Look {
  private readonly quotes = new Map<string, PoolQuote | undefined>();

  private constructor(
    public market: Market,
    public requestsLeft: number,
    /** The keeper's, of its asset. */
    readonly balance: bigint,
    readonly reserve: bigint,
    /** They offer the other asset. */
    readonly asks: Side,
    readonly bids: Side,
  ) {}

  /** Undefined if the pair has no orders. */
  static async take(market: Market, requests: number): Promise<Look | undefined> {
    const { chain, account, book, pool, asset, other, maxFills } = market;
    const pages = await Promise.all([
      book.book(other, asset, { limit: maxFills }),
      book.book(asset, other, { limit: maxFills }),
    ]);
    if (pages.every((orders) => orders.length === 0)) return undefined;
    const [balance, reserves] = await Promise.all([balanceOf(chain, account, asset), pool.reserves()]);
    const [ofOther, ofAsset] = [other, asset].map((info) => {
      const reserve = reserves.find((held) => sameAsset(held, info));
      if (!reserve) throw new Error(`the pool ${pool.address} does not hold ${assetName(info)}`);
      return reserve.amount;
    });
    const asks = { offered: other, lots: pages[0].map(lotOf), curve: new PoolCurve(ofOther, ofAsset) };
    const bids = { offered: asset, lots: pages[1].map(lotOf), curve: new PoolCurve(ofAsset, ofOther) };
    const pageCount = pages.reduce((sum, { length }) => sum + (length > ORDERS_A_PAGE ? 2 : 1), 0);
    const look = new Look(market, requests - pageCount - 2, balance, ofAsset, asks, bids);
    const [, purchase] = await Promise.all([asks, bids].map((side) => look.quote(side, side.curve.probe)));
    look.priceFeeCoin(purchase);
    return look;
  }

  /** Counts requests before they are made, and throws instead if there are not so many left. */
  async ask<Answer>(request: () => Promise<Answer>, count = 1): Promise<Answer> {
    if (count > this.requestsLeft) throw new OutOfRequestsError("the plan has used up its requests");
    this.requestsLeft -= count;
    return request();
  }

  /** The pool's quote for so much of what the side offers. Undefined if it refuses. */
  async quote({ offered, curve }: Side, amount: bigint): Promise<PoolQuote | undefined> {
    const offer: Asset = withAmount(offered, amount);
    const key = `${sameAsset(offered, this.market.asset)} ${amount}`;
    if (amount > 0n && !this.quotes.has(key)) {
      const quote = await this.ask(() => this.market.pool.quote(offer));
      this.quotes.set(key, quote);
      curve.learn(amount, quote);
    }
    return this.quotes.get(key);
  }

  cost(instructions: readonly ExecuteInstruction[]): Promise<Cost> {
    return this.ask(() => estimateCost(this.market, instructions), SIMULATION_REQUESTS);
  }

  /** Gas that is paid in the other asset is worth what the pool asks for it. */
  private priceFeeCoin(purchase: PoolQuote | undefined): void {
    const { market } = this;
    if (market.feeCoinPrice || market.gasPrice.price.digits === 0n || !paysFeeIn(market, market.other))
      return;
    if (!purchase?.returned)
      throw new Error(`the pool does not quote ${market.gasPrice.denom}, which pays for gas`);
    this.market = {
      ...market,
      feeCoinPrice: { assetUnits: purchase.offer.amount, perFeeUnits: purchase.returned },
    };
  }
}
