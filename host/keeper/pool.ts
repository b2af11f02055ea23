import {
  type Asset,
  type AssetInfo,
  type AssetInfoJson,
  type AssetJson,
  assetJson,
  payWith,
  readAsset,
  sameAsset,
} from "../client/asset";
import type { ChainReader, ExecuteInstruction, TxEvent } from "../client/chain-client";
import { powerOfTen } from "../client/decimal";
import { unlessRefused } from "../client/errors";
import { contractEvents } from "../client/events";
import { larger } from "../client/order-cost";
import { spreadGuard } from "./spread-guard";

export interface PoolQuote {
  readonly offer: Asset;
  /** After commission. */
  readonly returned: bigint;
  readonly commission: bigint;
  readonly spread: bigint;
}

interface AssetDecimals {
  readonly info: AssetInfo;
  readonly decimals: number;
}

/** How a pool reads `belief_price` and `max_spread`. */
export interface Convention {
  readonly isAfterCommission: boolean;
  /** Given if `belief_price` is a price of whole coins, and not of smallest units. */
  readonly scaledBy?: readonly AssetDecimals[];
}

const ORAISWAP: Convention = { isAfterCommission: false };

/** What a pool multiplies the offer and the return by, to give both the same decimals. */
function scalesOf({ scaledBy = [] }: Convention, offered: AssetInfo): [bigint, bigint] {
  const shift = scaledBy.reduce(
    (sum, { info, decimals }) => sum + (sameAsset(info, offered) ? decimals : -decimals),
    0,
  );
  return shift < 0 ? [powerOfTen(-shift), 1n] : [1n, powerOfTen(shift)];
}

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

  /** The decimals that the pool lists for its assets, as Terraswap's pair does. */
  async listedDecimals(): Promise<AssetDecimals[] | undefined> {
    const answer = await unlessRefused(this.chain.queryContractSmart(this.address, { pair: {} }));
    const pair = answer as { asset_infos?: AssetInfoJson[]; asset_decimals?: number[] } | undefined;
    const decimals = pair?.asset_decimals;
    if (pair?.asset_infos?.length !== 2 || decimals?.length !== 2) return undefined;
    return pair.asset_infos.map((info, index) => ({
      info: readAsset({ info, amount: "0" }),
      decimals: decimals[index],
    }));
  }

  /** The quoted swap, which a pool of this convention refuses if it would pay less than `leastReturned`. */
  swap(quote: PoolQuote, leastReturned: bigint, convention = ORAISWAP): ExecuteInstruction {
    const { offer } = quote;
    // A smaller return pays no more commission, so the quoted one is safe.
    const least = larger(leastReturned, 1n) + (convention.isAfterCommission ? 0n : quote.commission);
    const [offerScale, returnScale] = scalesOf(convention, offer);
    // Scaled returns are whole multiples, so all that lies between two of them is room for rounding.
    const guard = spreadGuard(offer.amount * offerScale, (least - 1n) * returnScale + 1n);
    if (!guard) throw new Error("the pool's price is too extreme for a belief_price of 18 decimals");
    const msg = { swap: { offer_asset: assetJson(offer), ...guard } };
    return payWith(this.address, offer, msg, { swap: guard });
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
