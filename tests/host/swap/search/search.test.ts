// Every state of the model in model.ts, for each party and each pair of kinds of chain.
import { BITCOIN_TIMING, requireSafeSchedule, schedule } from "../../../../host/swap/rules/timing";
import { RULES } from "../../../../host/swap/settlement";
import { explore } from "./explore";
import { modelOf } from "./model";

const START = 1_800_000_000n * 1_000_000_000n;
// The hold is one tick of the model.
const timing = { ...BITCOIN_TIMING, holdSeconds: BITCOIN_TIMING.marginSeconds / 2 };
const TICK = BigInt(timing.holdSeconds) * 1_000_000_000n;
const KINDS = {
  CosmWasm: { chain_id: "lux-1", lock_contract: "lock" },
  Bitcoin: { chain_id: "bitcoin-mainnet" },
};
const PAIRS = Object.keys(KINDS).flatMap((takers) => Object.keys(KINDS).map((makers) => [takers, makers]));
const CASES = ["maker", "taker"].flatMap((role) => PAIRS.map((pair) => [role, ...pair]));

function proposed(takers, makers) {
  const kinds = { taker: KINDS[takers], maker: KINDS[makers] };
  const times = schedule(kinds, START, timing);
  return { taker: { ...kinds.taker, ...times.taker }, maker: { ...kinds.maker, ...times.maker } };
}

const search = (role, terms, more = {}) =>
  explore(modelOf({ role, rules: RULES[role], terms, timing, start: START, ...more }));

test.each(CASES)(
  "a %s that keeps to the margins ends with the trade or its funds (the taker pays on %s, the maker on %s)",
  (role, takers, makers) => {
    const { fault, story, outcomes } = search(role, proposed(takers, makers));
    expect({ fault, story, outcomes }).toEqual({ story: [], outcomes: ["abandoned", "refunded", "traded"] });
  },
);

test.each(PAIRS)("so does a taker on the tightest times that it accepts (%s, %s)", (takers, makers) => {
  const { taker, maker } = proposed(takers, makers);
  const at = (ticks) => String(START + BigInt(ticks) * TICK);
  const endingAt = (ticks) => ({
    taker: { ...taker, deadline: at(ticks + 2) },
    // A hostile maker can also give itself any time to lock.
    maker: { ...maker, lock_before: at(100), deadline: at(ticks) },
  });
  const tightest = 4 + (takers === "Bitcoin" ? 2 : 0) + (makers === "Bitcoin" ? 4 : 0);
  expect(() => requireSafeSchedule(endingAt(tightest - 1), START, timing)).toThrow("too soon");
  requireSafeSchedule(endingAt(tightest), START, timing);
  expect(search("taker", endingAt(tightest))).toMatchObject({ fault: undefined, story: [] });
});

test.each(CASES.filter(([, takers, makers]) => takers !== makers))(
  "a %s that stays away for longer can lose, and is then told the truth (%s, %s)",
  (role, takers, makers) => {
    const { fault, story, outcomes } = search(role, proposed(takers, makers), { absence: "any" });
    expect({ fault, story, outcomes }).toEqual({
      story: [],
      outcomes: ["abandoned", "lost", "refunded", "traded"],
    });
  },
);

describe("the search finds the loss when a party", () => {
  const withLock = (situation, payer, change) => ({
    ...situation,
    locks: { ...situation.locks, [payer]: situation.locks[payer] && change(situation.locks[payer]) },
  });
  const NEITHER = "it has neither asset";

  test.each([
    [
      "takes a stored `redeeming` for a secret that is out",
      ["taker", "CosmWasm", "CosmWasm", NEITHER],
      (situation) => ({
        ...situation,
        stage: situation.stage === "redeeming" ? "revealed" : situation.stage,
      }),
    ],
    [
      "never learns that its secret is out",
      ["taker", "CosmWasm", "Bitcoin", NEITHER],
      (situation) => ({
        ...situation,
        seesSecret: false,
        stage: situation.stage === "revealed" ? "redeeming" : situation.stage,
      }),
    ],
    [
      "believes two stalled nodes",
      ["taker", "CosmWasm", "CosmWasm", NEITHER],
      (situation) => ({ ...situation, wallClock: 0n }),
    ],
    [
      "acts on a lock that is not deep",
      ["maker", "Bitcoin", "CosmWasm", NEITHER],
      (situation) =>
        withLock(situation, "taker", (lock) => ({ ...lock, isFinal: lock.isFinal || lock.state === "open" })),
    ],
    [
      "stops looking for the secret once it refunds",
      ["maker", "CosmWasm", "Bitcoin", NEITHER],
      (situation) => ({
        ...situation,
        seesSecret: situation.seesSecret && !situation.locks.maker?.isPastDeadline,
      }),
    ],
    [
      "forgets a funding that has not confirmed",
      ["maker", "CosmWasm", "Bitcoin", "it says abandoned, which is not so"],
      (situation) =>
        withLock(situation, "maker", (lock) =>
          lock.state === "pending" ? { ...lock, state: "absent" } : lock,
        ),
    ],
    [
      "does not follow its redeem until it is deep",
      ["taker", "CosmWasm", "Bitcoin", "it says traded, which is not so"],
      (situation) =>
        withLock(situation, "maker", (lock) => ({
          ...lock,
          isFinal: lock.isFinal || lock.state === "redeemed",
        })),
    ],
  ])("%s", (_, [role, takers, makers, fault], misread) => {
    const rules = (situation) => RULES[role](misread(situation));
    expect(search(role, proposed(takers, makers), { rules }).fault).toBe(fault);
  });

  const FOR_EVER = expect.stringContaining("cannot finish");

  test.each([
    ["maker", "refund", "redeem", "CosmWasm", NEITHER],
    ["maker", "refund", "redeem", "Bitcoin", NEITHER],
    ["taker", "refund", "redeem", "CosmWasm", NEITHER],
    ["maker", "lock", "refund", "CosmWasm", FOR_EVER],
    ["taker", "lock", "refund", "CosmWasm", FOR_EVER],
    ["maker", "lock", "refund", "Bitcoin", NEITHER],
  ])(
    "is a %s that repeats a %s where it should %s (the maker pays on %s)",
    (role, wrong, right, makers, fault) => {
      function rules(situation) {
        const step = RULES[role](situation);
        const isFirstReveal = role === "taker" && situation.stage === "redeeming";
        return step.do === right && !isFirstReveal ? { ...step, do: wrong } : step;
      }
      expect(search(role, proposed("CosmWasm", makers), { rules }).fault).toEqual(fault);
    },
  );

  test.each(PAIRS.slice(1))("leaves a margin less between the deadlines (%s, %s)", (takers, makers) => {
    const { taker, maker } = proposed(takers, makers);
    const terms = { maker, taker: { ...taker, deadline: String(BigInt(taker.deadline) - 2n * TICK) } };
    expect(search("maker", terms).fault).toBe(NEITHER);
  });
});
