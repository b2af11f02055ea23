// What gas costs now: the user's price, or more if the chain demands it, up to a cap.
import type { StdFee } from "../client/chain-client";
import { formatUnits, parseDecimal, powerOfTen } from "../client/decimal";
import { unlessRefused } from "../client/errors";
import { feeUnits, type GasPrice } from "../client/gas-price";
import { query, textAt, textRequest } from "./queries";
import type { Rpc } from "./transport";

/** The SDK's precision. Every price in this file is in 10^-18 of a unit. */
const SCALE = 18;
/** A fee market moves by up to an eighth in a block. */
const MARKET_HEADROOM_PERCENT = 125n;
const READING_LASTS_MS = 10_000;
const REFUSAL_LASTS_MS = 60_000;

const scaled = ({ digits, scale }: GasPrice["price"]): bigint =>
  (digits * powerOfTen(SCALE)) / powerOfTen(scale);

/** On the wire a decimal is its digits, with no point. */
const wireDecimal = (text: string): bigint | undefined =>
  /^\d{1,60}$/.test(text) ? BigInt(text) : undefined;

/** The amount of one denom in a list such as `0.25uatom,10uosmo`. */
function amountIn(coins: string, denom: string): bigint | undefined {
  const found = [...coins.matchAll(/(\d{1,40}(?:\.\d{1,18})?)([a-z][\w/:.-]*)/gi)].find(
    ([, , name]) => name.replace(/[:.]$/, "") === denom,
  );
  return found && scaled(parseDecimal(found[1]));
}

type Ask = (path: string, request?: Uint8Array) => Promise<Uint8Array>;

interface Source {
  readonly isMarket: boolean;
  /** Undefined, or a refusal, if the chain has no such price in this denom. */
  read(ask: Ask, denom: string): Promise<bigint | undefined>;
}

const market = (read: (ask: Ask, denom: string) => Promise<string>): Source => ({
  isMarket: true,
  read: async (ask, denom) => wireDecimal(await read(ask, denom)),
});

/** The first that answers is the chain's. */
const SOURCES: readonly Source[] = [
  market(async (ask, denom) =>
    textAt(await ask("/feemarket.feemarket.v1.Query/GasPrice", textRequest(denom)), 1, 2),
  ),
  market(async (ask, denom) =>
    textAt(await ask("/osmosis.txfees.v1beta1.Query/BaseDenom"), 1) === denom
      ? textAt(await ask("/osmosis.txfees.v1beta1.Query/GetEipBaseFee"), 1)
      : "",
  ),
  market(async (ask, denom) =>
    denom === "inj" ? textAt(await ask("/injective.txfees.v1beta1.Query/GetEipBaseFee"), 1, 1) : "",
  ),
  market(async (ask) => textAt(await ask("/cosmos.evm.feemarket.v1.Query/BaseFee"), 1)),
  {
    isMarket: false,
    read: async (ask, denom) =>
      amountIn(textAt(await ask("/cosmos.base.node.v1beta1.Service/Config"), 1), denom),
  },
];

/** The price that a refusal asks for, if it names one in this denom. */
function requiredPrice(log: string, gas: bigint, denom: string): bigint | undefined {
  const amount = amountIn(/(?:required[^:]*:|\(\S* <) (\S+)/.exec(log)?.[1] ?? "", denom);
  // cosmos/evm names a price here, and all others a whole fee.
  return amount === undefined || log.includes("gas prices too low") ? amount : amount / gas;
}

/** The least price, as of the chain's last answer or refusal. */
interface Demand {
  readonly price: bigint;
  readonly lastsUntil: number;
}

export class GasPrices {
  private readonly denom: string;
  private readonly least: bigint;
  private readonly cap: bigint;
  private untried = SOURCES;
  private source: Source | undefined;
  private demand: Demand = { price: 0n, lastsUntil: 0 };

  constructor(
    private readonly rpc: Rpc,
    usual: GasPrice,
    cap: GasPrice,
  ) {
    [this.denom, this.least, this.cap] = [usual.denom, scaled(usual.price), scaled(cap.price)];
  }

  async current(): Promise<GasPrice> {
    if (Date.now() >= this.demand.lastsUntil) this.demand = await this.readDemand();
    const percent = this.source?.isMarket ? MARKET_HEADROOM_PERCENT : 100n;
    const wanted = (this.demand.price * percent) / 100n;
    return this.priceOf(wanted < this.least ? this.least : wanted < this.cap ? wanted : this.cap);
  }

  /** Takes note of a fee that the chain found too low. It throws if the cap allows none that would do. */
  noteRefusal(fee: StdFee, log: string): void {
    const gas = BigInt(fee.gas);
    const paid = BigInt(fee.amount.find(({ denom }) => denom === this.denom)?.amount ?? 0);
    const feeAt = (price: bigint): bigint => feeUnits(gas, this.priceOf(price));
    const named = requiredPrice(log, gas, this.denom);
    const isNamed = named !== undefined && feeAt(named) > paid;
    const price = isNamed ? named : scaled({ digits: 2n * paid + 1n, scale: 0 }) / gas;
    this.demand = { price, lastsUntil: Date.now() + REFUSAL_LASTS_MS };
    if (isNamed ? feeAt(price) <= feeAt(this.cap) : paid < feeAt(this.cap)) return;
    throw new Error(
      `the chain wants more for gas than the cap of ${formatUnits(this.cap, SCALE)}${this.denom}, ` +
        `which --max-gas-price sets: ${log}`,
    );
  }

  private priceOf(digits: bigint): GasPrice {
    return { denom: this.denom, price: parseDecimal(formatUnits(digits, SCALE)) };
  }

  /** The price is only advice, since a refusal corrects it. So a gateway that bars these queries stops nothing. */
  private async readDemand(): Promise<Demand> {
    const ask: Ask = async (path, request) => (await query(this.rpc, path, request)).value;
    try {
      for (const source of this.source ? [this.source] : this.untried) {
        const price = await unlessRefused(source.read(ask, this.denom));
        if (price === undefined) {
          this.untried = this.untried.filter((other) => other !== source);
          continue;
        }
        this.source = source;
        return { price, lastsUntil: Date.now() + READING_LASTS_MS };
      }
    } catch {
      return { price: this.demand.price, lastsUntil: Date.now() + REFUSAL_LASTS_MS };
    }
    return { price: 0n, lastsUntil: Date.now() + READING_LASTS_MS };
  }
}
