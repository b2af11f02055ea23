import fc from "fast-check";

/** Seeded and quick by default. FUZZ_RUNS sets a long run, and FUZZ_SEED another seed. */
export const runs = (quick) => ({
  seed: Number(process.env.FUZZ_SEED ?? 20261220),
  numRuns: Number(process.env.FUZZ_RUNS ?? quick),
});

export const MAX_AMOUNT = 2n ** 128n - 1n;

/** Amounts of every length, with weight on the neighbours of powers of two and ten. */
export const anyAmount = fc
  .oneof(
    fc.integer({ min: 1, max: 128 }).chain((bits) => fc.bigInt(0n, 2n ** BigInt(bits) - 1n)),
    fc.tuple(fc.bigInt(0n, 128n), fc.bigInt(-2n, 2n)).map(([bits, offset]) => 2n ** bits + offset),
    fc.tuple(fc.bigInt(0n, 38n), fc.bigInt(-2n, 2n)).map(([digits, offset]) => 10n ** digits + offset),
  )
  .filter((value) => value >= 0n && value <= MAX_AMOUNT);

export const positiveAmount = anyAmount.filter((value) => value > 0n);

/** Valid input with a few bytes dropped, replaced or put in. */
export const damaged = (validBytes, likelyBytes) =>
  fc
    .tuple(
      validBytes,
      fc.array(
        fc.tuple(
          fc.nat(),
          fc.nat(2),
          fc.array(fc.oneof(fc.constantFrom(...likelyBytes), fc.nat(255)), { maxLength: 2 }),
        ),
        { minLength: 1, maxLength: 3 },
      ),
    )
    .map(([bytes, edits]) => {
      const result = [...bytes];
      for (const [at, dropped, added] of edits) result.splice(at % (result.length + 1), dropped, ...added);
      return Buffer.from(result);
    });
