// What gas costs now: the user's price, or more if the chain demands it, up to a cap.
import type { StdFee } from "../client/chain-client";
import { divideUp, formatUnits, parseDecimal, powerOfTen } from "../client/decimal";
import { unlessRefused } from "../client/errors";
import { feeUnits, type GasPrice } from "../client/gas-price";
import { query, textAt, textRequest } from "./queries";
import type { Rpc } from "./transport";

export const FEE_MARKET_PRICE = "/feemarket.feemarket.v1.Query/GasPrice";

/** The SDK's precision. Every price in this file is in 10^-18 of a unit. */
const SCALE = 18;
/** A fee market moves by up to an eighth in a block. */
const MARKET_HEADROOM_PERCENT = 125n;
const READING_LASTS_MS = 10_000;
const REFUSAL_LASTS_MS = 60_000;
const OVERPAYING_FACTOR = 10n;
/** A whole fee that is typed as the price is at least this many times too much. */
const ABSURD_FACTOR = 10_000n;

const scaled = ({ digits, scale }: GasPrice["price"]): bigint =>
  (digits * powerOfTen(SCALE)) / powerOfTen(scale);

/** On the wire a decimal is its digits, with no point. */
const wireDecimal = (text: string): bigint | undefined =>
  /^\d{1,60}$/.test(text) ? BigInt(text) : undefined;

/** The amounts by denom in a list such as `0.25uatom,10uosmo`. */
const amountsIn = (coins: string): Map<string, bigint> =>
  new Map(
    [...coins.matchAll(/(\d{1,40}(?:\.\d{1,18})?)([a-z][\w/:.-]*)/gi)].map(([, amount, name]) => [
      name.replace(/[:.]$/, ""),
      scaled(parseDecimal(amount)),
    ]),
  );

const shown = (price: bigint, denom: string): string => `${formatUnits(price, SCALE)}${denom}`;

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
  market(async (ask, denom) => textAt(await ask(FEE_MARKET_PRICE, textRequest(denom)), 1, 2)),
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
      amountsIn(textAt(await ask("/cosmos.base.node.v1beta1.Service/Config"), 1)).get(denom),
  },
];

/** The prices that a refusal asks for, by denom. */
function requiredPrices(log: string, gas: bigint): Map<string, bigint> {
  const amounts = amountsIn(/(?:required[^:]*:|\(\S* <) (\S+)/.exec(log)?.[1] ?? "");
  // cosmos/evm names a price here, and all others a whole fee.
  if (log.includes("gas prices too low")) return amounts;
  return new Map([...amounts].map(([denom, amount]) => [denom, amount / gas]));
}

/** A chain rounds its fee up, so the price that it was set to is the shortest that gives the same fee. */
function shortestPrice(price: bigint, gas: bigint): bigint {
  const feeAt = (digits: bigint): bigint => divideUp(digits * gas, powerOfTen(SCALE));
  for (let step = powerOfTen(SCALE); ; step /= 10n) {
    const cut = price - (price % step);
    if (feeAt(cut) === feeAt(price)) return cut;
  }
}

/** The least price, as of the chain's last answer or refusal. */
interface Demand {
  readonly price: bigint;
  readonly lastsUntil: number;
}

export class AbsurdPriceError extends Error {}

export class GasPrices {
  /** Called once, if the usual price is far above what the chain asks. */
  onOverpaying: ((warning: string) => void) | undefined;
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
    if (Date.now() >= this.demand.lastsUntil) {
      this.demand = await this.readDemand();
      this.warnIfOverpaying(this.demand.price);
    }
    const percent = this.source?.isMarket ? MARKET_HEADROOM_PERCENT : 100n;
    const wanted = (this.demand.price * percent) / 100n;
    return this.priceOf(wanted < this.least ? this.least : wanted < this.cap ? wanted : this.cap);
  }

  async refuseAbsurdPrice(): Promise<void> {
    const { price: asked } = await this.readDemand();
    if (asked === 0n || this.least < asked * ABSURD_FACTOR) return;
    throw new AbsurdPriceError(
      `${this.overpayingText(asked)}. It is the price of one unit of gas, and not a whole fee: ` +
        `give --gas-price ${shown(asked, this.denom)}, or allow it with --max-gas-price`,
    );
  }

  /** Takes note of a fee that the chain found too low. It throws if no fee in this coin and under the cap would do. */
  noteRefusal(fee: StdFee, log: string): void {
    const gas = BigInt(fee.gas);
    const paid = BigInt(fee.amount.find(({ denom }) => denom === this.denom)?.amount ?? 0);
    const feeAt = (price: bigint): bigint => feeUnits(gas, this.priceOf(price));
    const required = requiredPrices(log, gas);
    const named = required.get(this.denom);
    // Osmosis takes other coins, and names the fee in its own.
    const isTaken =
      required.size > 0 ? log.includes(`${this.denom} which converts to`) : amountsIn(log).has(this.denom);
    if (named === undefined && !isTaken) throw this.otherCoin(required, gas, log);
    const isNamed = named !== undefined && feeAt(named) > paid;
    const price = isNamed ? named : scaled({ digits: 2n * paid + 1n, scale: 0 }) / gas;
    this.demand = { price, lastsUntil: Date.now() + REFUSAL_LASTS_MS };
    if (isNamed ? feeAt(price) <= feeAt(this.cap) : paid < feeAt(this.cap)) return;
    throw new Error(
      `the chain wants more for gas than the cap of ${shown(this.cap, this.denom)}, ` +
        `which --max-gas-price sets: ${log}`,
    );
  }

  private otherCoin(required: Map<string, bigint>, gas: bigint, log: string): Error {
    const prices = [...required].map(([denom, price]) => shown(shortestPrice(price, gas), denom));
    return new Error(
      prices.length > 0
        ? `the node takes no fee in ${this.denom}; give --gas-price ${prices.join(" or ")}: ${log}`
        : `the node refuses the fee in ${this.denom} and names no other; check the coin and the price of --gas-price: ${log}`,
    );
  }

  private warnIfOverpaying(asked: bigint): void {
    if (asked === 0n || this.least <= asked * OVERPAYING_FACTOR) return;
    this.onOverpaying?.(this.overpayingText(asked));
    this.onOverpaying = undefined;
  }

  private overpayingText(asked: bigint): string {
    const [given, least] = [this.least, asked].map((price) => shown(price, this.denom));
    return `the gas price ${given} is ${this.least / asked} times the ${least} that the chain asks`;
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
