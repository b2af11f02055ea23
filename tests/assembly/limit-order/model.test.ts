// Random operations go to the contract and to the plain model alike. MODEL_OPERATIONS sets a long run.
import fc from "fast-check";
import { runs } from "../../support/random";
import { Market } from "./market";
import { Comparison } from "./model/comparison";
import { anyMarket, recipes } from "./model/operations";

const OPERATIONS = Number(process.env.MODEL_OPERATIONS ?? 6000);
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
    };
    // Short runs let a failure shrink; the count of runs grows until enough operations are done.
    const { seed } = runs();
    for (let round = 0; (seen.operations ?? 0) < OPERATIONS; round++) {
      await fc.assert(fc.asyncProperty(anyMarket, recipes(RUN_LENGTH), run), {
        seed: seed + round,
        numRuns: 25,
        unbiased: true,
      });
    }
    if (process.env.MODEL_OPERATIONS) console.log(seen);
    const kinds = [
      "submit",
      "execute",
      "swap",
      "update",
      "match",
      "batch",
      "cancel",
      "cancelAll",
      "refundExpired",
      "claim",
    ];
    const wanted = [
      ...kinds.map((kind) => `${kind} done`),
      "fills",
      "claims held",
      "closed as dust",
      "closed as expired",
    ];
    expect(wanted.filter((outcome) => !(seen[outcome] >= 5))).toEqual([]);
  },
  300_000 + OPERATIONS * 50,
);
