// Each party is stopped before and after every write, transaction and message, and is away for spans that end
// on each side of every deadline. The other party goes on meanwhile, and a stranger refunds all that it can.
import { directly, intercept, newWorld, TRADED, UNTOUCHED } from "./world";

// By default the hold ends at 120 s and the maker's time to lock at 720 s. The secret is revealed until 1,020 s,
// and after a crash until 1,320 s. The locks end at 1,920 s and 3,720 s.
const ABSENCES = [0, 180, 780, 1_080, 1_380, 1_980, 3_540];
const TICK_SECONDS = 60;

let world;
beforeAll(async () => {
  world = await newWorld();
});

/** One life of a process. From the point `fatalPoint` on, nothing that it does has any effect. */
function life(fatalPoint) {
  const self = { points: [], isDead: false, inMempool: [] };
  const point = (name) => {
    self.isDead ||= self.points.push(name) - 1 === fatalPoint;
    if (self.isDead) throw new Error("stopped");
  };
  self.around = (name, effect) => {
    point(`before ${name}`);
    const result = effect();
    if (!result?.then) return point(`after ${name}`);
    return result.then((value) => (point(`after ${name}`), value));
  };
  self.wrap = (chain) =>
    intercept(chain, {
      executeMultiple(...args) {
        const name = `sending ${Object.keys(args[1][0].msg)[0]}`;
        if (!self.isDead && self.points.length === fatalPoint)
          self.inMempool.push(() => chain.executeMultiple(...args));
        point(`while ${name}`);
        return self.around(name, () => chain.executeMultiple(...args));
      },
    });
  return self;
}

async function refundAll() {
  for (const name of ["lux", "btc"]) {
    const { time } = await world[name].queryContractSmart(world.lockContracts[name], { status: {} });
    for (const { id, state, deadline } of await world.locksOn(name)) {
      if (state !== "open" || BigInt(time) < BigInt(deadline)) continue;
      await world[name].execute(world[name].address("stranger"), world.lockContracts[name], {
        refund: { id },
      });
    }
  }
}

/** `otherQuits`: the other party locks and is then gone for good, so that the victim has to refund. */
async function play({ victim, fatalPoint, absence, otherQuits }) {
  await world.reset();
  const other = victim === "maker" ? "taker" : "maker";
  const lives = {};
  const parties = {};
  const progress = {};
  const launch = (role, fatal) => {
    const self = (lives[role] = life(fatal));
    const { store } = world.setup(role);
    const save = (record) => self.around(`storing ${record.stage}`, () => store.save(record));
    parties[role] = world[role]({ store: { ...store, save } }, self.wrap);
  };
  const ask = (...args) =>
    lives.taker.around("asking", () =>
      lives.maker.around("answering", () => directly(parties.maker)(...args)),
    );
  const startTaker = () => parties.taker.start(ask).catch(() => {});
  const isOpen = ({ state }) => state === "open";

  launch(victim, fatalPoint);
  launch(other, -1);
  const first = lives[victim];
  let backAt;
  await startTaker();
  for (let now = 0; now < 8_000; now += TICK_SECONDS) {
    for (let round = 0; round < (now === 0 ? 10 : 4); round++) {
      if (lives[victim].isDead && now >= (backAt ??= now + absence)) {
        launch(victim, -1);
        await startTaker();
      }
      for (const role of ["taker", "maker"]) {
        if (lives[role].isDead || (role === "taker" && !parties.taker.terms)) continue;
        progress[role] = await parties[role].step().catch((error) => {
          if (!lives[role].isDead) throw error;
        });
        if (otherQuits && role === other)
          lives[role].isDead = role === "maker" || (await world.locksOn("btc")).length > 0;
      }
      // A transaction of the first life lands only after the second has had its turn.
      if (lives[victim] !== first)
        await first.inMempool
          .pop()?.()
          .catch(() => {});
    }
    const locks = [...(await world.locksOn("lux")), ...(await world.locksOn("btc"))];
    const isAtRest = (role) =>
      ["traded", "refunded", "abandoned", "listening", "asking", undefined].includes(
        world.record(role)?.stage,
      );
    if (!lives[victim].isDead && isAtRest(victim) && (otherQuits || isAtRest(other)) && !locks.some(isOpen)) {
      return { points: first.points, progress, locks };
    }
    await world.advance(TICK_SECONDS);
    if (!otherQuits || now > 4_000) await refundAll();
  }
  throw new Error(`it never ended:\n${world.logs.join("\n")}`);
}

const sending = (name) => ["while", "before", "after"].map((when) => `${when} sending ${name}`);
const around = (name) => [`before ${name}`, `after ${name}`];

test.each([
  [
    "taker",
    false,
    [
      ...around("storing asking"),
      ...around("asking"),
      ...around("storing locking"),
      ...sending("send"),
      ...around("storing redeeming"),
      ...sending("redeem"),
      ...around("storing revealed"),
      ...around("storing traded"),
    ],
  ],
  [
    "maker",
    false,
    [
      "before answering",
      ...around("storing holding"),
      "after answering",
      ...around("storing locking"),
      ...sending("lock"),
      ...around("storing redeeming"),
      ...sending("redeem"),
      ...around("storing closing"),
      ...sending("take"),
      ...around("storing traded"),
    ],
  ],
  ["taker", true, [...sending("refund"), ...around("storing refunded")]],
  ["maker", true, [...sending("refund"), ...around("storing listening")]],
])(
  "a %s that is stopped anywhere (the other quits: %s) ends with the trade or its own funds",
  async (victim, otherQuits, expectedPoints) => {
    const { points } = await play({ victim, fatalPoint: -1, absence: 0, otherQuits });
    expect(points.slice(-expectedPoints.length)).toEqual(expectedPoints);

    const endings = new Set();
    for (let fatalPoint = points.length - expectedPoints.length; fatalPoint < points.length; fatalPoint++) {
      for (const absence of otherQuits ? [0, 780] : ABSENCES) {
        const { locks } = await play({ victim, fatalPoint, absence, otherQuits });
        const isTraded = world.record("taker")?.stage === "traded";
        const scene = `${points[fatalPoint]}, away for ${absence} s`;
        expect({
          scene,
          holdings: await world.holdings(),
          makerAgrees: (world.record("maker")?.stage === "traded") === isTraded,
          deposit: await world.board.balance(world.order.owner),
          lockedOnceAtMost: new Set(locks.map(({ sender }) => sender)).size === locks.length,
          // A party that is back at once does not miss the trade.
          isTraded: isTraded || absence > 0 || otherQuits,
        }).toEqual({
          scene,
          holdings: isTraded ? TRADED : UNTOUCHED,
          makerAgrees: true,
          deposit: isTraded ? 10_000_000n : 0n,
          lockedOnceAtMost: true,
          isTraded: true,
        });
        endings.add(isTraded);
      }
    }
    expect([...endings].sort()).toEqual(otherQuits ? [false] : [false, true]);
  },
);
