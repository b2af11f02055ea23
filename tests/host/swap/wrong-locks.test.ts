import { referenceOf } from "../../../host/swap/terms";
import { payWith } from "../../../host/client/asset";
import { builtWasm } from "../../support/wasm";
import { deployLock, directly, newWorld, settle, UNTOUCHED } from "./world";

const shifted = (digits, by) => String(BigInt(digits) + by);

/** Each gives what differs from the agreed lock. */
const WRONG_LOCKS = {
  "one unit too little": (leg) => ({ amount: shifted(leg.amount, -1n) }),
  "another asset": () => ({ asset: { denom: "uusd" } }),
  "another recipient": (leg) => ({ recipient: leg.sender }),
  "another hash": () => ({ hash: "11".repeat(32) }),
  "an earlier deadline": (leg) => ({ deadline: shifted(leg.deadline, -1n) }),
  "a later deadline": (leg) => ({ deadline: shifted(leg.deadline, 1n) }),
  "another swap's reference": () => ({ reference: "11".repeat(32) }),
  "no reference": () => ({ reference: null }),
  "another contract": async (_, chain) => ({ lock_contract: await deployLock(chain) }),
};

const UNTRUSTED_CONTRACTS = {
  "can change its code": (chain) => deployLock(chain, { admin: chain.address("payer") }),
  // The same program with an empty custom section.
  "unknown checksum": (chain) =>
    deployLock(chain, { wasm: Buffer.concat([builtWasm("swap_lock"), Buffer.from([0, 2, 1, 120])]) }),
  "it was migrated": async (chain) => {
    const admin = chain.address("payer");
    const address = await deployLock(chain, { admin });
    await chain.migrate(admin, address, (await chain.getContract(address)).codeId, {});
    await chain.clearAdmin(admin, address);
    return address;
  },
};

describe.each(["sell", "buy"])("on a %s order", (orderType) => {
  let world, chainOf;
  beforeAll(async () => {
    world = await newWorld(orderType);
    chainOf = (role) => ((role === "maker") === (orderType === "sell") ? "lux" : "btc");
  });
  beforeEach(() => world.reset());

  async function agree() {
    const [maker, taker] = [world.maker(), world.taker()];
    await taker.start(directly(maker));
    return { maker, taker, terms: taker.terms };
  }

  async function lockWrongly(role, terms, fault) {
    const chain = world[chainOf(role)];
    const { sender, lock_contract, asset, amount, recipient, hash, deadline, reference } = {
      ...{ ...terms[role], hash: terms.hash, reference: referenceOf(terms) },
      ...(await WRONG_LOCKS[fault](terms[role], chain)),
    };
    await chain.mint(sender, [{ denom: "uusd", amount }]);
    const lock = { recipient, hash, deadline, reference };
    await chain.executeMultiple(sender, [
      payWith(lock_contract, { ...asset, amount: BigInt(amount) }, { lock }),
    ]);
  }

  test.each(Object.keys(WRONG_LOCKS))(
    "the maker locks nothing against a lock with %s, and is free again",
    async (fault) => {
      const { maker, terms } = await agree();
      await lockWrongly("taker", terms, fault);
      await settle(maker);
      await world.advanceTo(terms.taker.lock_before);
      await settle(maker);
      expect(await world.locksOn(chainOf("maker"))).toEqual([]);
      expect(world.record("maker").stage).toBe("listening");
    },
  );

  test.each(Object.keys(WRONG_LOCKS))(
    "the taker keeps its secret from a lock with %s, and is refunded",
    async (fault) => {
      const { taker, terms } = await agree();
      await settle(taker);
      await lockWrongly("maker", terms, fault);
      await settle(taker);
      await world.advanceTo(terms.taker.deadline);
      expect(await settle(taker)).toEqual(["refunded"]);
      expect((await world.holdings()).taker).toEqual(UNTOUCHED.taker);
      const sent = await world[chainOf("maker")].searchTx("tx.height>0");
      expect(sent.filter(({ tx }) => Buffer.from(tx).includes(world.record("taker").secret))).toEqual([]);
    },
  );

  describe.each(Object.entries(UNTRUSTED_CONTRACTS))("a lock contract refused for %j", (cause, deploy) => {
    /** A party that claims a contract which its own checks would refuse. */
    const careless = (party) =>
      Object.assign(party, {
        async vet(payer) {
          const time = BigInt(Date.parse((await world[chainOf(payer)].getBlock()).header.time)) * 1_000_000n;
          return { time, newestBlock: time };
        },
      });

    test("is not accepted from a taker", async () => {
      const taker = careless(world.taker({ lockContract: await deploy(world[chainOf("taker")]) }));
      await expect(taker.start(directly(world.maker()))).rejects.toThrow(cause);
      expect(world.record("maker")).toBeUndefined();
    });

    test("is not accepted from a maker", async () => {
      const maker = careless(world.maker({ lockContract: await deploy(world[chainOf("maker")]) }));
      await expect(world.taker().start(directly(maker))).rejects.toThrow(cause);
      expect([world.record("maker").stage, world.record("taker").stage]).toEqual(["holding", "asking"]);
    });

    test("is not used for one's own funds", async () => {
      await expect(
        world.maker({ lockContract: await deploy(world[chainOf("maker")]) }).start(),
      ).rejects.toThrow(cause);
    });
  });

  test("honest parties trade the exact amounts, each in its chain's decimals", async () => {
    const { maker, taker } = await agree();
    expect(await settle(maker, taker)).toEqual(["traded", "traded"]);
    const sign = orderType === "sell" ? 1n : -1n;
    const [lux, btc] = UNTOUCHED.taker;
    expect(await world.holdings()).toEqual({
      maker: [lux - sign * 2_000_000n, btc + sign * 100_000_000n],
      taker: [lux + sign * 2_000_000n, btc - sign * 100_000_000n],
    });
    expect(await world.board.side(orderType)).toEqual([]);
    expect(await world.board.balance(world.order.owner)).toBe(10_000_000n);
  });
});
