export interface Sample {
  readonly size: bigint;
  readonly gain: bigint;
}

/** The search ends when the peak cannot be higher than the best sample by more than this part of it. */
const PRECISION = 100_000n;
const MAX_ROUNDS = 40;
const QUARTERS = [0n, 1n, 2n, 3n, 4n];

/** What a concave function cannot exceed, given evenly spaced values of which the one at `best` is the largest. */
function ceiling(gains: readonly bigint[], best: number): bigint {
  const beyond = (near: bigint, far: bigint): bigint => 2n * near - far;
  if (best === 0) return beyond(gains[1], gains[2]);
  if (best === gains.length - 1) return beyond(gains[best - 1], gains[best - 2]);
  return beyond(gains[best], gains[best - 1] < gains[best + 1] ? gains[best - 1] : gains[best + 1]);
}

/**
 * The peak of a concave function from `low` to `high`. Each value costs queries, so the search gives up as
 * soon as the peak is known to be at most `worthwhile`. `gainAt` should remember its answers.
 */
export async function findPeak(
  gainAt: (size: bigint) => Promise<bigint>,
  low: bigint,
  high: bigint,
  worthwhile: bigint,
): Promise<Sample> {
  let peak: Sample | undefined;
  for (let round = 1; ; round++) {
    const sizes = QUARTERS.map((quarter) => low + ((high - low) * quarter) / 4n);
    const gains = await Promise.all(sizes.map(gainAt));
    const best = gains.reduce((found, gain, index) => (gain > gains[found] ? index : found), 0);
    if (!peak || gains[best] > peak.gain) peak = { size: sizes[best], gain: gains[best] };
    const most = ceiling(gains, best);
    const isSettled = most <= worthwhile || most - peak.gain <= peak.gain / PRECISION;
    // On a short range the samples are too unevenly spaced for the ceiling to hold.
    if ((isSettled && high - low > 64n) || high - low <= 4n || round === MAX_ROUNDS) return peak;
    [low, high] = [sizes[Math.max(best - 1, 0)], sizes[Math.min(best + 1, 4)]];
  }
}
