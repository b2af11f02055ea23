import {
  type Asset,
  type AssetInfo,
  type AssetJson,
  assetJson,
  payWith,
  readAsset,
  withAmount,
} from "../client/asset";
import type { ChainReader, ExecuteInstruction, TxEvent } from "../client/chain-client";
import { divideUp } from "../client/decimal";
import { unlessRefused } from "../client/errors";
import { contractEvents } from "../client/events";
import { spreadGuard } from "./spread-guard";

export interface PoolQuote {
  readonly offer: Asset;
  /** After commission. */
  readonly returned: bigint;
  readonly commission: bigint;
  readonly spread: bigint;
}

const CONFIRMATIONS = 6;
const TRIM_PRECISION = 10_000_000n;

/** A pair with Terraswap's messages. */
export class Pool {
  constructor(
    private readonly chain: ChainReader,
    readonly address: string,
  ) {}

  async reserves(): Promise<Asset[]> {
    const answer = await unlessRefused(this.chain.queryContractSmart(this.address, { pool: {} }));
    const assets = (answer as { assets?: AssetJson[] } | undefined)?.assets;
    if (assets?.length !== 2) throw new Error(`${this.address} is not a pool: it does not list two assets`);
    return assets.map(readAsset);
  }

  /** Undefined if the pool refuses to quote. */
  async quote(offer: Asset): Promise<PoolQuote | undefined> {
    const answer = await this.ask({ simulation: { offer_asset: assetJson(offer) } });
    return (
      answer && {
        offer,
        returned: BigInt(answer.return_amount),
        commission: BigInt(answer.commission_amount),
        spread: BigInt(answer.spread_amount),
      }
    );
  }

  /** An offer of `payment` that buys at least `wanted`. A reverse quote can fall short, so a forward one confirms it. */
  async quoteFor(wanted: Asset, payment: AssetInfo): Promise<PoolQuote | undefined> {
    const answer = await this.ask({ reverse_simulation: { ask_asset: assetJson(wanted) } });
    if (!answer) return undefined;
    let amount = BigInt(answer.offer_amount) || 1n;
    for (let round = 0n; round < CONFIRMATIONS; round++) {
      const quote = await this.quote(withAmount(payment, amount));
      if (!quote || quote.returned >= wanted.amount) return quote;
      amount += divideUp(amount * (wanted.amount - quote.returned), wanted.amount) << round;
    }
    return undefined;
  }

  /** The least offer that still returns `wanted`. Where one unit of that is dear, a confirmed quote overpays. */
  async trim(quote: PoolQuote, wanted: bigint): Promise<PoolQuote> {
    const { offer } = quote;
    const excess = divideUp(offer.amount * (quote.returned - wanted + 2n), quote.returned);
    let tooLittle = excess < offer.amount ? offer.amount - excess : 0n;
    while (quote.offer.amount - tooLittle > 1n + offer.amount / TRIM_PRECISION) {
      const middle = (tooLittle + quote.offer.amount) / 2n;
      const smaller = await this.quote(withAmount(offer, middle));
      if (smaller && smaller.returned >= wanted) quote = smaller;
      else tooLittle = middle;
    }
    return quote;
  }

  /** The quoted swap, which the pool refuses if it would return less than `leastReturned` after commission. */
  swap(quote: PoolQuote, leastReturned: bigint): ExecuteInstruction {
    // The pool checks before commission. A smaller return pays no more of it, so the quoted commission is safe.
    const guard = spreadGuard(quote.offer.amount, leastReturned + quote.commission);
    if (!guard) throw new Error("the pool's price is too extreme for a belief_price of 18 decimals");
    const msg = { swap: { offer_asset: assetJson(quote.offer), ...guard } };
    return payWith(this.address, quote.offer, msg, { swap: guard });
  }

  /** What the swap in a transaction returned, if the pool says. */
  returnedIn(events: readonly TxEvent[]): bigint | undefined {
    const amount = contractEvents(events, this.address, "wasm").find(
      (event) => event.return_amount,
    )?.return_amount;
    return amount && /^\d+$/.test(amount) ? BigInt(amount) : undefined;
  }

  private async ask(query: object): Promise<Record<string, string> | undefined> {
    return (await unlessRefused(this.chain.queryContractSmart(this.address, query))) as Record<
      string,
      string
    >;
  }
}
