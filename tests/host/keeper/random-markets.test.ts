import fc from "fast-check";
import { withAmount } from "../../../host/client/asset";
import { swap } from "../../../host/client/limit-order-messages";
import { findConvention } from "../../../host/keeper/convention";
import { Keeper } from "../../../host/keeper/keeper";
import { estimateCost } from "../../../host/keeper/market";
import { guardMargin } from "../../../host/keeper/spread-guard";
import { runs } from "../../support/random";
import { createRig, E18, E6, MOST_REQUESTS } from "./rig";
import { concentratedReturn, POOLS } from "./test-pool";

const BRUTE_FORCE_SIZES = 20_000n;
const PER_MILLE = 1_000n;

const big = (min, max) => fc.noBias(fc.bigInt(BigInt(min), BigInt(max)));
const pick = (...values) => fc.noBias(fc.constantFrom(...values));

const anyMarket = fc.record({
  pair: pick(
    ["atom", "usd"],
    ["token", "usd"],
    ["fineToken", "usd"],
    ["usd", "fineToken"],
    ["fineCoin", "token"],
    ["token", "fineCoin"],
    ["fineCoin", "fineToken"],
  ),
  wholeCoinsInPool: big(200, 200_000),
  pricePerMille: fc.tuple(big(10, 99), pick(1n, 10n, 100n, 10_000n)).map(([digits, scale]) => digits * scale),
  commissionPerMille: pick(0n, 3n, 3n, 10n),
  // Where the book's middle is, against the pool's price.
  middlePerMille: big(750, 1_300),
  orders: fc.array(
    fc.record({
      isAsk: fc.noBias(fc.boolean()),
      gapPerMille: big(1, 80),
      // Of the pool's reserve, from dust to a tenth.
      sizePerBillion: fc
        .tuple(big(1, 999), pick(1n, 1_000n, 10_000n, 100_000n))
        .map(([digits, scale]) => digits * scale),
      isSecondMakers: fc.boolean(),
    }),
    { minLength: 4, maxLength: 14, size: "max" },
  ),
  balancePerMille: pick(2n, 20n, 1_000n, 1_000n),
  feeHundredths: pick(1n, 3n, 30n),
});

const ceilDiv = (a, b) => (a + b - 1n) / b;

/** The tests' own models of a walk through the book, and of a constant-product pool. */
function walk(orders, budget) {
  let [spent, received, fills] = [0n, 0n, 0];
  for (const { offer, ask } of orders) {
    const sold = ((budget - spent < ask.amount ? budget - spent : ask.amount) * offer.amount) / ask.amount;
    if (sold === 0n) break;
    [spent, received, fills] = [spent + ceilDiv(sold * ask.amount, offer.amount), received + sold, fills + 1];
  }
  return { spent, received, fills };
}

function poolReturn(reserveIn, reserveOut, offer, commissionPerMille) {
  const gross = (reserveOut * offer) / (reserveIn + offer);
  return gross - (gross * commissionPerMille) / PER_MILLE;
}

/** For each direction and number of fills, the best of many evenly spread sizes, with guards like the keeper's, as they cost gas. */
async function bruteForceTrades(market, balance, returnOf) {
  const { book, pool, asset, other, maxFills } = market;
  const convention = await findConvention(market, withAmount(asset, balance));
  const [otherReserve, assetReserve] = (await pool.reserves()).map(({ amount }) => amount);
  const [asks, bids] = [await book.book(other, asset), await book.book(asset, other)];
  const toPool = async (offer, least) => pool.swap(await pool.quote(offer), least, convention);
  const toBook = (offer, minReceive) => swap(book.address, { offer, minReceive, maxFills });
  const best = new Map();
  const consider = (key, gain, size, instructions) => {
    if (gain > (best.get(key)?.gain ?? 0n)) best.set(key, { gain, size, instructions });
  };
  const tryAsks = (size) => {
    const { spent, received, fills } = walk(asks, size);
    const gain = returnOf(otherReserve, assetReserve, received) - spent;
    consider(`asks ${fills}`, gain, size, async () => {
      // The model rounds as for Mirror's orders, so the book says what this size buys.
      const taken = await book.simulateSwap(withAmount(asset, spent), other, { maxFills });
      return [
        toBook(withAmount(asset, taken.spent), withAmount(other, taken.received)),
        await toPool(withAmount(other, taken.received), taken.spent),
      ];
    });
  };
  const tryBids = (size) => {
    const bought = returnOf(assetReserve, otherReserve, size);
    const { spent, received, fills } = walk(bids, bought - guardMargin(bought));
    consider(`bids ${fills}`, received - size, size, async () => [
      await toPool(withAmount(asset, size), spent),
      toBook(withAmount(other, spent), withAmount(asset, size)),
    ]);
  };
  for (let step = 1n; step <= BRUTE_FORCE_SIZES; step++) {
    // Evenly over the balance, and again over ever smaller parts of it.
    for (const part of [1n, 30n, 1_000n]) {
      const size = (balance * step) / BRUTE_FORCE_SIZES / part;
      tryAsks(size);
      tryBids(size);
    }
  }
  // Then ever more finely around each of the best.
  for (let step = balance / BRUTE_FORCE_SIZES / 100n; step > 0n; step /= 100n) {
    for (const [key, { size }] of [...best]) {
      for (let offset = -100n; offset <= 100n; offset++) {
        const nearby = size + offset * step;
        if (nearby > 0n && nearby <= balance) (key.startsWith("asks") ? tryAsks : tryBids)(nearby);
      }
    }
  }
  return Promise.all([...best.values()].map(({ instructions }) => instructions()));
}

test.each([
  ["Mirror's orders and the real pair", 99, false, undefined],
  ["both forms of order and the real pair", 99, true, undefined],
  // This curve has to be learnt from the few quotes that a plan can afford.
  ["both forms of order and a concentrated pool", 90, true, POOLS["Astroport's concentrated pair"]],
])(
  "over random markets of %s the keeper never loses, and earns %s%% of what brute force does, or all but one unit's worth",
  async (name, leastPercent, hasPrices, rules) => {
    const rig = await createRig();
    const { chain, assets } = rig;
    const unit = (name) => (name.startsWith("fine") ? E18 : E6);
    const shares = [];
    const shortfalls = [];
    const requests = [];
    let tradeCount = 0;

    for (const sample of fc.sample(anyMarket, runs(40))) {
      const [otherName, assetName] = sample.pair;
      const [other, asset] = [assets[otherName], assets[assetName]];
      const otherReserve = sample.wholeCoinsInPool * unit(otherName);
      const assetReserve = (sample.wholeCoinsInPool * unit(assetName) * sample.pricePerMille) / PER_MILLE;
      const commissionRate = `0.${String(sample.commissionPerMille).padStart(3, "0")}`;
      const scene = await rig.openMarket(
        withAmount(other, otherReserve),
        withAmount(asset, assetReserve),
        rules ?? commissionRate,
      );
      for (const [index, { isAsk, gapPerMille, sizePerBillion, isSecondMakers }] of sample.orders.entries()) {
        const amount = (otherReserve * sizePerBillion) / 10n ** 9n + 1n;
        const perMille = sample.middlePerMille + (isAsk ? gapPerMille : -gapPerMille);
        const price = (amount * assetReserve * perMille) / otherReserve / PER_MILLE + (isAsk ? 1n : 0n);
        if (price === 0n) continue;
        const side = isAsk ? "sell" : "buy";
        const terms = [amount, price, isSecondMakers ? rig.secondMaker : rig.maker];
        await (hasPrices && index % 3 > 0 ? scene.place(side, ...terms) : scene[side](...terms));
      }
      const balance = (assetReserve * sample.balancePerMille) / PER_MILLE;
      await rig.give(asset, balance);
      await rig.give({ denom: "ugas" }, 10n ** 12n);
      // A million gas costs so many hundredths of a whole coin.
      const feeCoinPrice = { assetUnits: unit(assetName) * sample.feeHundredths, perFeeUnits: 100n * E6 };
      const changes = { gasPrice: { price: { digits: 1n, scale: 0 }, denom: "ugas" }, feeCoinPrice };
      const market = { ...scene.market, ...changes };

      /** By the balances, not by what the keeper says. */
      async function profitOf(act) {
        const read = () => Promise.all([asset, other, { denom: "ugas" }].map(rig.balance));
        const before = await read();
        await act();
        const [ofAsset, ofOther, ofGas] = (await read()).map((amount, index) => amount - before[index]);
        expect(ofOther).toBeGreaterThanOrEqual(0n);
        return ofAsset - ceilDiv(-ofGas * feeCoinPrice.assetUnits, feeCoinPrice.perFeeUnits);
      }

      const start = await chain.snapshot();
      let bruteProfit = 0n;
      const returnOf = rules
        ? concentratedReturn
        : (...amounts) => poolReturn(...amounts, sample.commissionPerMille);
      for (const instructions of await bruteForceTrades(market, balance, returnOf)) {
        const { fee } = await estimateCost(market, instructions);
        const profit = await profitOf(() => chain.executeMultiple(rig.keeper, instructions, fee));
        if (profit > bruteProfit) bruteProfit = profit;
        await chain.restore(start);
      }

      const keeper = scene.keeper(changes);
      // A dry run finds the pool's convention, which is counted apart.
      const dryKeeper = new Keeper(market, () => {}, true);
      await dryKeeper.step();
      requests.push(await rig.requestsOf(() => dryKeeper.step()));
      const firstProfit = await profitOf(() => keeper.step());
      // Brute force can stop just short of where the pool's commission steps up by a unit. The keeper does not try to.
      const isWithinRounding = (bruteProfit - firstProfit) * otherReserve < assetReserve;
      if (firstProfit * 100n < bruteProfit * BigInt(leastPercent) && !isWithinRounding) {
        shortfalls.push({ firstProfit, bruteProfit, market: fc.stringify(sample) });
      }
      if (bruteProfit > 0n) shares.push(Number((firstProfit * E6) / bruteProfit) / 10_000);
      const profits = [firstProfit];
      for (let round = 0; round < 3; round++) profits.push(await profitOf(() => keeper.step()));
      expect(scene.events.filter(({ event }) => event !== "trade")).toEqual([]);
      expect(scene.events.map(({ profit }) => profit)).toEqual(profits.filter((profit) => profit !== 0n));
      expect(profits.filter((profit) => profit < 0n)).toEqual([]);
      tradeCount += scene.events.length;
    }

    if (process.env.FUZZ_RUNS) {
      const mean = shares.reduce((sum, share) => sum + share) / shares.length;
      console.log(
        `${name}: at most ${Math.max(...requests)} requests; ${tradeCount} trades; ${shares.length} markets with profit: the least ${shares
          .toSorted((a, b) => a - b)
          .slice(0, 3)
          .join("%, ")}%, mean ${mean}%`,
      );
    }
    expect(shortfalls).toEqual([]);
    expect(Math.max(...requests)).toBeLessThanOrEqual(MOST_REQUESTS);
    expect(shares.length).toBeGreaterThan(runs(40).numRuns / 2);
  },
  3_600_000,
);
