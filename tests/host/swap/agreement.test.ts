import { UnreachableError } from "../../../host/client/errors";
import { DEFAULT_TIMING } from "../../../host/swap/rules/timing";
import { randomHex32 } from "../../../host/swap/wire";
import { directly, intercept, newWorld, settle, TRADED } from "./world";

const SECOND = 1_000_000_000n;

let world, maker;
beforeAll(async () => {
  world = await newWorld();
});
beforeEach(async () => {
  await world.reset();
  maker = world.maker();
});

const rival = () => world.taker({}, undefined, "rival");

describe("the taker agrees to nothing", () => {
  /** A maker that changes the terms after its own checks, and signs what `claim` makes of them. */
  const crooked =
    (change, claim = (honest) => honest, key = world.ownerKey) =>
    async (_, makeRequest) => {
      const ownChallenge = randomHex32();
      const request = await makeRequest(ownChallenge);
      const terms = structuredClone((await maker.consider(request, ownChallenge)).terms);
      change(terms);
      return {
        terms,
        proof: await key.prove(claim({ role: "maker", challenge: request.challenge, content: terms })),
      };
    };
  const refuses = async (ask, cause) => {
    await expect(world.taker().start(ask)).rejects.toThrow(cause);
    expect(world.record("taker").terms).toBeUndefined();
  };
  const plus = (time, nanos) => String(BigInt(time) + nanos);

  test.each([
    ["another key", (claim) => claim, () => world.keys.maker.lux],
    ["an old challenge", (claim) => ({ ...claim, challenge: randomHex32() })],
    ["other terms", (claim) => ({ ...claim, content: { ...claim.content, hash: randomHex32() } })],
    ["the other role", (claim) => ({ ...claim, role: "taker" })],
  ])("with a proof for %s", (_, claim, key = () => undefined) =>
    refuses(
      crooked(() => {}, claim, key()),
      "has not proved",
    ),
  );

  test.each([
    ["taker.amount", (terms) => (terms.taker.amount = "100000001")],
    ["maker.amount", (terms) => (terms.maker.amount = "1999999")],
    ["maker.asset.denom", (terms) => (terms.maker.asset = { denom: "uusd" })],
    ["taker.asset.token", (terms) => (terms.taker.asset = { denom: terms.taker.asset.token })],
    ["maker.recipient", (terms) => (terms.maker.recipient = terms.maker.sender)],
    ["maker.chain_id", (terms) => (terms.maker.chain_id = "lux-2")],
    ["taker.lock_contract", (terms) => (terms.taker.lock_contract = world.token)],
    ["hash", (terms) => (terms.hash = randomHex32())],
    ["order.sequence", (terms) => terms.order.sequence++],
  ])("if the maker changes %s", (field, change) =>
    refuses(crooked(change), `terms are not the order's: ${field} is`),
  );

  test.each([
    [
      "before the taker's",
      (slack) => (terms) => (terms.maker.deadline = plus(terms.taker.deadline, -600n * SECOND - slack)),
    ],
    [
      "after the hold",
      (slack) => (terms) => (terms.maker.deadline = plus(terms.taker.lock_before, 900n * SECOND + slack)),
    ],
    [
      "locked for more than",
      (slack) => (terms) => (terms.taker.deadline = plus(terms.taker.lock_before, 10_680n * SECOND - slack)),
    ],
    [
      "the hold ended",
      (slack) => (terms) =>
        (terms.taker.lock_before = plus(terms.taker.lock_before, -120n * SECOND + 1n + slack)),
    ],
  ])("that is a nanosecond past the limit of %j", async (cause, change) => {
    await refuses(crooked(change(-1n)), cause);
    await world.taker().start(crooked(change(0n)));
    expect(world.record("taker").stage).toBe("locking");
  });

  test("if the board is for another pair", async () => {
    const taker = world.taker({ order: { ...world.order, trade_pair: "LUX/ETH" } });
    await expect(taker.start(directly(maker))).rejects.toThrow("lists LUX/BTC, not LUX/ETH");
  });

  test("if the chains' clocks disagree, whatever the maker says", () => {
    const thenDrift = async (...args) => {
      const acceptance = await directly(maker)(...args);
      await world.lux.advanceTime(310);
      return acceptance;
    };
    return refuses(thenDrift, "clocks are");
  });

  test("if both nodes have stalled, so that the chains' clocks agree on an old time", async () => {
    const acceptFirst = async (...args) => {
      const acceptance = await directly(maker)(...args);
      world.wallClock = BigInt(acceptance.terms.taker.lock_before) + 200n * SECOND;
      return acceptance;
    };
    await refuses(acceptFirst, "s behind this machine's clock, and the most that is safe is 300 s");
  });

  test("if the maker's lock names no contract", () =>
    refuses(
      crooked((terms) => (terms.maker.lock_contract = undefined)),
      "the maker's lock on lux-1 needs a contract",
    ));

  test("if it could not pay for both the swap and the fees in one asset", async () => {
    const quote = {
      feeReserve: async () => ({ token: world.token, amount: 800_000_001n }),
    };
    await expect(world.taker({ quote }).start(directly(maker))).rejects.toThrow("and needs 900000001");
  });

  test.each([
    [() => "BTC", "not as its symbol"],
    [() => world.token, "goes in token, not in denom"],
  ])("if its denom is none (%#)", (denom, hint) =>
    expect(world.taker({ quote: { asset: { denom: denom() } } }).start(directly(maker))).rejects.toThrow(
      hint,
    ),
  );

  test("if the order on the board is not the one it means", async () => {
    const taker = world.taker({ order: { ...world.order, price: "0.4" } });
    await expect(taker.start(directly(maker))).rejects.toThrow('its price is "0.5", not "0.4"');
  });

  test("if it could not pay the fee for its redeem", async () => {
    const base = { feeReserve: async () => ({ denom: "ufee", amount: 5n }) };
    await expect(world.taker({ base }).start(directly(maker))).rejects.toThrow("and needs 5ufee for fees");
  });
});

describe("the maker agrees to nothing", () => {
  afterEach(() => expect(world.record("maker")).toBeUndefined());

  test("with a taker who counts in other decimals", async () => {
    const taker = world.taker({ base: { decimals: 4 } });
    for (let tries = 0; tries < 2; tries++)
      await expect(taker.start(directly(maker))).rejects.toThrow('maker.amount is "20000", not "2000000"');
    expect(world.logs.filter((line) => line.startsWith("maker: "))).toEqual([
      expect.stringMatching(/^maker: turned btc1\w+ away: .* check base.decimals/),
    ]);
  });

  test("with a request that the paying account has not signed for this connection", async () => {
    await expect(world.taker({ prover: world.keys.rival.btc }).start(directly(maker))).rejects.toThrow(
      "is not signed by",
    );
    const replayed = async (_, makeRequest) =>
      maker.consider(await makeRequest(randomHex32()), randomHex32());
    await expect(world.taker().start(replayed)).rejects.toThrow("is not signed by");
  });

  test("with a taker who lacks the funds", async () => {
    const spendFirst = async (...args) => {
      const transfer = { recipient: world.keys.rival.btc.address, amount: "800000001" };
      await world.btc.execute(world.keys.taker.btc.address, world.token, { transfer });
      return directly(maker)(...args);
    };
    await expect(world.taker().start(spendFirst)).rejects.toThrow("holds 99999999");
  });

  test("once its own funds are gone", async () => {
    await world.lux.sendTokens(world.keys.maker.lux.address, world.board.payer, [
      { denom: "ulux", amount: "48000001" },
    ]);
    await expect(world.taker().start(directly(maker))).rejects.toThrow("its own funds or fees fall short");
    expect(world.logs.at(-1)).toMatch(/^maker: turned .* holds 1999999ulux on lux-1/);
  });

  test("with a taker who wants to be paid at an address of the wrong chain", async () => {
    const base = { address: world.keys.taker.btc.address };
    await expect(world.taker({ base }).start(directly(maker))).rejects.toThrow("is not an address on lux-1");
  });

  test("without the refund address's key", () => {
    const order = { ...world.order, owner: world.board.payer };
    expect(() => world.maker({ order })).toThrow("but the board's key signs for");
  });

  test("at a price that a stranger listed under its refund address", async () => {
    await world.lux.execute(world.order.owner, world.board.address, { take: {} });
    await world.board.place("", { ...world.listing, price: "0.01" });
    const taker = world.taker({ order: { ...world.order, price: "0.01" } });
    await expect(taker.start(directly(maker))).rejects.toThrow('its price is "0.01", not "0.5"');
  });

  test.each(["lux", "btc"])("while the %s chain's clock is more than half a margin ahead", async (name) => {
    await world[name].advanceTime(310);
    await expect(world.taker().start(directly(maker))).rejects.toThrow("the most that is safe is 300 s");
  });

  test("if the order's value is not a whole number of units", () => {
    expect(() => world.maker({ order: { ...world.order, price: "0.000000004" } })).toThrow(
      "0.000000008 BTC is not a whole number of units: BTC has 8 decimals",
    );
  });

  test("once its order has left the board", async () => {
    await world.lux.execute(world.order.owner, world.board.address, { take: {} });
    expect(await maker.step()).toBe("abandoned");
  });
});

describe("what the file says of an asset", () => {
  const knownCurrencies = async () => [
    { symbol: "LUX", info: { denom: "ulux" }, decimals: 6 },
    { symbol: "USD", info: { denom: "uusd" }, decimals: 6 },
  ];

  test.each([
    [{ base: { decimals: 8, knownCurrencies } }, "base.decimals is 8, but LUX (ulux) has 6"],
    [{ quote: { decimals: 6 } }, /^quote.decimals is 6, but BTC \(btc1\w+\) has 8/],
  ])("is refused by either party if it is known to be wrong (%#)", async (changes, cause) => {
    await expect(world.maker(changes).start()).rejects.toThrow(cause);
    await expect(world.taker(changes).start(directly(maker))).rejects.toThrow(cause);
    expect([world.record("maker"), world.record("taker")]).toEqual([undefined, undefined]);
  });

  test.each([
    [{ knownCurrencies }, "2000000ulux", []],
    [{ decimals: 7 }, "20000000ulux", ["base.decimals is 7, but a denom such as ulux usually has 6"]],
    [
      { asset: { denom: "uusd" }, knownCurrencies },
      "2000000uusd",
      ["the order says LUX, but base names uusd, which is USD with 6 decimals"],
    ],
  ])("is shown by the maker at its start, with any doubt (%#)", async (base, paid, doubts) => {
    await world.maker({ base }).start();
    expect(world.logs).toEqual([
      ...doubts.map((doubt) => `maker: ALERT ${doubt}`),
      `maker: offering ${paid} on lux-1 for 100000000${world.token} on btc-1`,
    ]);
  });
});

test("nobody locks or reveals while a node does not take its fee", async () => {
  let refusal;
  const paying = {
    feeReserve: async () => ({ denom: "uusd", amount: 2n }),
    tryFee: async () => refusal && Promise.reject(new Error(refusal)),
  };
  const [cautious, taker] = [world.maker({ base: paying }), world.taker({ base: paying })];
  refusal = "no fee in uusd";
  await expect(cautious.start()).rejects.toThrow(refusal);
  await expect(taker.start(directly(maker))).rejects.toThrow(refusal);
  refusal = undefined;
  await taker.start(directly(cautious));
  for (const [held, words] of [
    [taker, "not locking"],
    [cautious, "not locking"],
    [taker, "not revealing the secret"],
  ]) {
    const locks = () => Promise.all(["lux", "btc"].map(world.locksOn));
    const before = await locks();
    [refusal, world.logs] = ["no fee in uusd", []];
    world.wallClock += 200n * SECOND;
    await settle(held);
    expect([await locks(), world.logs]).toEqual([
      before,
      [expect.stringContaining(`${words}, because ${refusal}`)],
    ]);
    expect(held.record.trouble).toEqual({ sending: "nothing", cause: `${words}, because ${refusal}` });
    refusal = undefined;
    await settle(held);
    expect(held.record.trouble).toBeUndefined();
  }
  expect(await settle(cautious, taker)).toEqual(["traded", "traded"]);
});

test("the funds for fees must last at the price that the node's answer shows", async () => {
  let amount = 2n;
  const base = {
    feeReserve: async () => ({ denom: "uusd", amount }),
    tryFee: async () => void (amount = 10n ** 9n),
  };
  await expect(world.taker({ base }).start(directly(maker))).rejects.toThrow("needs 1000000000uusd for fees");
});

test("a party whose node takes no transactions warns, and goes on through its spare", async () => {
  await world.taker().start(directly(maker));
  const barred = {
    feeReserve: async () => ({ denom: "uusd", amount: 2n }),
    tryFee: () => Promise.reject(new UnreachableError("HTTP status 403")),
  };
  const [first, spare] = [{ base: barred }, {}].map(
    (changes) => world.setup("taker", undefined, changes).purses,
  );
  const taker = world.taker({ purses: { ...spare, maker: [...first.maker, ...spare.maker] } });
  await settle(taker);
  expect(await settle(maker, taker)).toEqual(["traded", "traded"]);
  expect(world.logs).toContain("taker: ALERT not locking, because HTTP status 403");
});

test("the record tells why a redeem failed, also in a block, until one gets through", async () => {
  let failure;
  const failing = (chain) =>
    intercept(chain, {
      executeMultiple: (...args) =>
        failure ? Promise.reject(new Error(failure)) : chain.executeMultiple(...args),
    });
  const taker = world.taker({}, failing);
  await taker.start(directly(maker));
  await settle(taker);
  await settle(maker);
  failure = "refused \ud800\n";
  await expect(settle(taker)).rejects.toThrow("refused");
  expect(world.record("taker").trouble).toEqual({ sending: "redeem", cause: "refused ??" });
  failure = "spendable balance 0uusd is smaller than 5uusd: insufficient funds";
  world.wallClock = BigInt(taker.terms.taker.lock_before) - 90n * SECOND;
  const named = `${world.keys.taker.lux.address} needs more funds on lux-1: ${failure}`;
  await expect(settle(taker)).rejects.toThrow(named);
  expect(world.logs.at(-1)).toContain(`ALERT the redeem on lux-1 keeps failing: ${named}`);
  failure = "transaction AB expired at block 9";
  await settle(taker);
  expect(world.record("taker").trouble).toEqual({ sending: "redeem", cause: failure });
  failure = undefined;
  expect(await settle(taker)).toEqual(["traded"]);
  expect(world.record("taker").trouble).toBeUndefined();
});

describe("the hold", () => {
  test("a taker whose margin does not fit is told the maker's, and gets the hold when it asks again", async () => {
    const slow = world.taker({ timing: { ...DEFAULT_TIMING, marginSeconds: 1_500 } });
    await expect(slow.start(directly(maker))).rejects.toThrow(
      /your margin_seconds of 1500\. The maker's margin is 600 s\. It holds the order for this record until 20/,
    );
    const taker = world.taker();
    await taker.start(directly(maker));
    expect(await settle(maker, taker)).toEqual(["traded", "traded"]);
  });

  test("of two takers who ask at once, one gets it", async () => {
    const results = await Promise.allSettled(
      [world.taker(), rival()].map((taker) => taker.start(directly(maker))),
    );
    expect(results.map(({ reason }) => reason?.message).sort()).toEqual([
      "the order is in another swap; ask again later",
      undefined,
    ]);
  });

  test("a taker who never locks keeps it for the hold's time, and cannot renew it", async () => {
    const asked = world.taker();
    await asked.start(directly(maker));
    const { terms } = asked;
    const askAgain = () => {
      world.setup("taker").store.save({ ...world.record("taker"), stage: "asking", terms: undefined });
      return world.taker().start(directly(maker));
    };
    await world.advanceTo(terms.taker.lock_before, 1);
    await settle(maker);
    await askAgain();
    expect(world.record("taker").terms).toEqual(terms);
    await expect(rival().start(directly(maker))).rejects.toThrow("in another swap");

    await world.advance(1);
    await settle(maker);
    maker = world.maker();
    await expect(askAgain()).rejects.toThrow("left a swap unfinished");
    await expect(world.lockOf("taker", terms).lock()).rejects.toThrow("too late: lock_before");
    const next = rival();
    await next.start(directly(maker));
    expect(await settle(maker, next)).toEqual(["traded", "traded"]);
  });

  test("a barred taker is heard again after 30 holds, but not with a hash that the maker has locked under", async () => {
    const first = world.taker();
    await first.start(directly(maker));
    await first.step();
    await settle(maker);
    await world.advanceTo(first.terms.taker.deadline);
    await settle(maker, first);
    await world.advance(30 * DEFAULT_TIMING.holdSeconds);

    const { store } = world.setup("taker");
    store.save({ ...store.load(), stage: "asking", terms: undefined });
    await expect(world.taker().start(directly(maker))).rejects.toThrow("the hash has been used before");
    store.save({ ...store.load(), stage: "abandoned" });
    const second = world.taker();
    await second.start(directly(maker));
    await settle(maker, second);
    expect(await world.holdings()).toEqual(TRADED);
  });
});
