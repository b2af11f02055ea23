// Random operations go to the contract and to the plain model alike, and the contract's events to a replica.
// MODEL_OPERATIONS sets a long run.
import fc from "fast-check";
import { runs } from "../../support/random";
import { Market } from "./market";
import { Comparison } from "./model/comparison";
import { anyMarket, recipes } from "./model/operations";

const OPERATIONS = Number(process.env.MODEL_OPERATIONS ?? 8000);
const RUN_LENGTH = 80;

test(
  `the contract agrees with the model over ${OPERATIONS} operations`,
  async () => {
    const market = await Market.open();
    const start = await market.chain.snapshot();
    const seen = {};
    const run = async (setting, steps) => {
      await market.chain.restore(start);
      const comparison = await Comparison.begin(market, setting, seen);
      for (const step of steps) await comparison.step(step);
      await comparison.checkQueues();
      await comparison.checkEveryoneCanLeave();
    };
    // Short runs let a failure shrink; the count of runs grows until enough operations are done.
    const { seed } = runs();
    for (let round = 0; (seen.operations ?? 0) < OPERATIONS; round++) {
      await fc.assert(fc.asyncProperty(anyMarket, recipes(RUN_LENGTH), run), {
        seed: seed + round,
        numRuns: 25,
        unbiased: true,
        // Shrinking can take half an hour. To shrink a long run's failure, give its seed as FUZZ_SEED.
        endOnFailure: Boolean(process.env.MUTANT_WASM ?? process.env.MODEL_OPERATIONS),
      });
    }
    if (process.env.MODEL_OPERATIONS) console.log(seen);
    const takers = ["place", "submit", "execute", "swap", "update", "match", "batch"];
    const others = ["cancel", "cancelAll", "refundExpired", "deposit", "withdraw"];
    const wanted = [
      ...[...takers, ...others].map((kind) => `${kind} done`),
      ...takers.flatMap((kind) => ["totals", "sell", "buy"].map((form) => `${kind} fills ${form}`)),
      ...["dust", "expired", "self_trade"].map((reason) => `closed as ${reason}`),
      ...["claims held", "paid from a balance", "skipped", "stopped by max_fills", "stopped by rounding"],
      ...["order changed", "client_id in use", "min_receive required"].map((cause) => `refused: ${cause}`),
    ];
    expect(wanted.filter((outcome) => !(seen[outcome] >= 3))).toEqual([]);
  },
  300_000 + OPERATIONS * 50,
);
