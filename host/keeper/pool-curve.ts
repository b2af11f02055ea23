// Guesses what a pool pays from a few of its quotes. It only chooses where to look: nothing is sent on its word.
import { larger, smaller } from "../client/order-cost";
import { distance, PARTS } from "./amounts";
import type { PoolQuote } from "./pool";

/** Offers within this part of each other are too close to tell a slope from rounding. */
const NEAR_ONE_IN = 50n;
const BESIDE_ONE_IN = 12n;

const isNear = (a: bigint, b: bigint): boolean => distance(a, b) * NEAR_ONE_IN <= larger(a, b);

const grossOf = ({ returned, commission }: PoolQuote): bigint => returned + commission;

/** Parts of the offer for one unit returned. The half unit stands for what the pool rounded off. */
const priceOf = ({ offer, returned }: PoolQuote): bigint =>
  (2n * offer.amount * PARTS) / (2n * returned + 1n);

interface Point {
  readonly offer: bigint;
  readonly price: bigint;
}

interface Knot extends Point {
  /** Parts of the price's parts for one more unit offered. */
  readonly slope: bigint;
}

const slopeBetween = (low: Point, high: Point): bigint =>
  ((high.price - low.price) * PARTS) / (high.offer - low.offer);

/** The harmonic mean of the slopes on both sides keeps a cubic from swinging past its ends. */
function knotsOf(samples: readonly PoolQuote[]): Knot[] {
  const points = samples.map((quote) => ({ offer: quote.offer.amount, price: priceOf(quote) }));
  return points.map((point, index) => {
    const before = index > 0 ? slopeBetween(points[index - 1], point) : 0n;
    const after = index + 1 < points.length ? slopeBetween(point, points[index + 1]) : before;
    return { ...point, slope: before > 0n && after > 0n ? (2n * before * after) / (before + after) : 0n };
  });
}

/** One direction of a pool. */
export class PoolCurve {
  /** By rising offer. */
  private samples: PoolQuote[] = [];
  private knots: Knot[] = [];
  private isConstantProduct = true;
  private mostOffer: bigint | undefined;

  constructor(
    private readonly reserveIn: bigint,
    private readonly reserveOut: bigint,
  ) {}

  get isKnown(): boolean {
    return this.samples.length > 0;
  }

  /** Small enough to show the pool's price as it stands, and large enough that rounding hides little of it. */
  get probe(): bigint {
    const oneIn = smaller(this.reserveIn, this.reserveOut) / 1_000_000n;
    return this.reserveIn / larger(100n, smaller(oneIn, 10_000n));
  }

  /** `quote` is undefined if the pool refused the offer. */
  learn(offer: bigint, quote: PoolQuote | undefined): void {
    if (!quote && this.samples.some((sample) => sample.offer.amount * 2n < offer))
      this.mostOffer = offer / 2n;
    if (!quote?.returned) return;
    if (distance(grossOf(quote), this.productReturn(offer * PARTS) / PARTS) > 1n)
      this.isConstantProduct = false;
    this.samples = [...this.samples.filter((sample) => !isNear(sample.offer.amount, offer)), quote].sort(
      (a, b) => (a.offer.amount < b.offer.amount ? -1 : 1),
    );
    this.knots = knotsOf(this.samples);
  }

  /**
   * The offer whose quote would teach most about this one, if any would. The best size depends on the curve's slope,
   * so a quote a little below it is wanted as well as one at it.
   */
  doubtAbout(offer: bigint): bigint | undefined {
    if (this.isConstantProduct) return undefined;
    const offers = this.samples.map((sample) => sample.offer.amount);
    const below = offers.findLast((known) => known <= offer) ?? 0n;
    const above = offers.find((known) => known > offer);
    // Guesses creep towards the peak from the edge of a wide gap, so the gap is cut instead.
    if (above && above > 2n * below && offer < 2n * below) return larger(offer, (2n * below + above) / 3n);
    if (!offers.some((known) => isNear(known, offer))) return offer;
    const step = offer / BESIDE_ONE_IN;
    const hasNeighbour = offers.some(
      (known) => !isNear(known, offer) && known < offer && offer - known <= 2n * step,
    );
    return hasNeighbour ? undefined : offer - step;
  }

  /** The return for an offer, both in parts. */
  smoothReturn(offerParts: bigint): bigint {
    const offered = this.mostOffer ? smaller(offerParts, this.mostOffer * PARTS) : offerParts;
    if (!this.isConstantProduct)
      return smaller((offered * PARTS) / this.priceAt(offered), this.reserveOut * PARTS);
    const largest = this.samples.at(-1)!;
    return (this.productReturn(offered) * largest.returned) / grossOf(largest);
  }

  returnFor(offer: bigint): bigint {
    if (!this.isConstantProduct || this.mostOffer) return this.smoothReturn(offer * PARTS) / PARTS;
    // Where one unit of the return is dear, it matters at which offer the pool's rounding steps up.
    const gross = this.productReturn(offer * PARTS) / PARTS;
    const largest = this.samples.at(-1)!;
    return gross - (2n * gross * largest.commission + grossOf(largest)) / (2n * grossOf(largest));
  }

  /** The least offer that returns `wanted`, or `most` if none up to it does. */
  offerFor(wanted: bigint, most: bigint): bigint {
    let [tooLittle, enough] = [0n, most];
    while (enough - tooLittle > 1n) {
      const middle = (tooLittle + enough) / 2n;
      if (this.returnFor(middle) >= wanted) enough = middle;
      else tooLittle = middle;
    }
    return enough;
  }

  private productReturn(offerParts: bigint): bigint {
    return (this.reserveOut * PARTS * offerParts) / (this.reserveIn * PARTS + offerParts);
  }

  /** A smooth line through the quotes' prices. It starts level, so that no trade is passed over unasked. */
  private priceAt(offerParts: bigint): bigint {
    const { knots } = this;
    const above = knots.findIndex(({ offer }) => offer * PARTS >= offerParts);
    if (above === 0) return knots[0].price;
    const low = knots[(above < 0 ? knots.length : above) - 1];
    const run = offerParts - low.offer * PARTS;
    const tangent = low.price + (low.slope * run) / PARTS / PARTS;
    if (above < 0) return tangent;
    // The cubic that has each knot's price and slope.
    const high = knots[above];
    const width = (high.offer - low.offer) * PARTS;
    const chord = slopeBetween(low, high);
    const bend =
      3n * chord - 2n * low.slope - high.slope + ((low.slope + high.slope - 2n * chord) * run) / width;
    return tangent + (bend * run * run) / width / PARTS / PARTS;
  }
}
