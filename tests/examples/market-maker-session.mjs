// Runs the example bot against seeded takers and the keeper, and prints what it saw as JSON.
// It is a process of its own because the example is an ES module.
import assert from "node:assert/strict";
import { Chain, LimitOrderClient } from "limitbook";
import { createPool, createToken } from "../../build/host/cli/test-market.js";
import { balanceOf, sameAsset } from "../../build/host/client/asset.js";
import { parseGasPrice } from "../../build/host/client/gas-price.js";
import { Keeper } from "../../build/host/keeper/keeper.js";
import { Pool } from "../../build/host/keeper/pool.js";
import { requote } from "../../examples/market-maker.mjs";

const [kind, decimals, seed] = process.argv.slice(2);
let state = BigInt(seed);
function below(bound) {
  state = (state * 6364136223846793005n + 1442695040888963407n) % 2n ** 64n;
  return (state >> 33n) % bound;
}

const chain = new Chain();
const holders = ["bot", "taker", "keeper"].map((name) => chain.address(name));
const [bot, taker, keeperAccount] = holders;
const PLENTY = 10n ** 30n;
const COIN = 10n ** BigInt(decimals);
const USD = 10n ** 6n;
for (const holder of holders) {
  await chain.mint(
    holder,
    ["ubase", "uusd"].map((denom) => ({ denom, amount: `${PLENTY}` })),
  );
}
const quote = { denom: "uusd" };
const base =
  kind === "coin"
    ? { denom: "ubase" }
    : {
        token: await createToken(chain, taker, {
          symbol: "GOLD",
          decimals: Number(decimals),
          holders,
          units: PLENTY,
        }),
      };
const of = (info, amount) => ({ ...info, amount });
const pool = new Pool(
  chain,
  await createPool(chain, taker, [of(base, 10_000n * COIN), of(quote, 100_000n * USD)]),
);
const book = await LimitOrderClient.deploy(chain, bot);
await book.deposit([of(base, 50n * COIN), of(quote, 2_000n * USD)]);
const [size, limit] = [10n * COIN, 90n * COIN];
const seen = { requotes: 0, transactions: 0, skipped: 0, fills: 0, keeperTrades: 0, checksAtLimit: 0 };

/** What the bot would own if every bid were filled. */
async function checkInventory() {
  let most = (await book.balances(bot)).find((held) => sameAsset(held, base))?.amount ?? 0n;
  for (const order of await book.orders({ owner: bot })) most += order.quantityLeft;
  assert.ok(most <= limit, `the bot could own ${most}, above its limit of ${limit}`);
  if (most === limit) seen.checksAtLimit++;
}

/** The chain, with a check after every block and `before` ahead of every call. */
const watched = (before = async () => {}) =>
  new Proxy(chain, {
    get:
      (target, name) =>
      async (...args) => {
        await before(name);
        const result = await target[name](...args);
        if (name === "executeMultiple") await checkInventory();
        return result;
      },
  });

const takerBook = new LimitOrderClient(watched(), book.address, taker);
async function take() {
  // More sales than purchases, to press the bot against its limit.
  const offer = below(5n) < 3n ? of(base, (1n + below(18n)) * COIN) : of(quote, (11n + below(180n)) * USD);
  const wanted = sameAsset(offer, base) ? quote : base;
  seen.fills += (await takerBook.swap({ offer, minReceive: of(wanted, 0n) })).fills.length;
}

async function movePool() {
  const offer = below(2n) ? of(base, (1n + below(150n)) * COIN) : of(quote, (100n + below(1_400n)) * USD);
  const quoted = await pool.quote(offer);
  await watched().executeMultiple(taker, [pool.swap(quoted, quoted.returned / 2n)]);
}

const keeperSetbacks = [];
const keeper = new Keeper(
  {
    chain: watched(),
    account: keeperAccount,
    book,
    pool,
    asset: quote,
    other: base,
    gasPrice: parseGasPrice("0.025uusd"),
    minProfit: 0n,
    maxFills: 50,
  },
  ({ event, reason }) => (event === "trade" ? seen.keeperTrades++ : keeperSetbacks.push(reason)),
);

// Fills land between the bot's reads, and between its last read and its batch.
const botChain = watched(async (name) => {
  if (name === "executeMultiple") seen.transactions++;
  if (below(name === "executeMultiple" ? 2n : 8n) === 0n) await take();
});
const market = {
  chain: botChain,
  book: new LimitOrderClient(botChain, book.address, bot),
  pool: pool.address,
  size,
  limit,
};
const wallet = () => Promise.all([base, quote].map((info) => balanceOf(chain, bot, info)));
const walletBefore = await wallet();
for (let round = 0; round < 60; round++) {
  const news = await requote(market);
  if (news) seen.requotes++;
  seen.skipped += Number(/(\d+) skipped/.exec(news)?.[1] ?? 0);
  await take();
  await movePool();
  await keeper.step();
}
assert.deepEqual(await wallet(), walletBefore);

// Left alone, it settles on orders that stand clear of the pool's price, and sends nothing more.
const calm = { ...market, chain, book };
await requote(calm);
await requote(calm);
assert.equal(await requote(calm), undefined);
const [baseReserve, quoteReserve] = (await pool.reserves()).map(({ amount }) => amount);
const ladder = await book.orders({ owner: bot });
for (const { side, offerLeft, askLeft } of ladder) {
  const [gives, gets] = side === "buy" ? [quoteReserve, baseReserve] : [baseReserve, quoteReserve];
  assert.ok(askLeft * gives > offerLeft * gets, `a ${side} order is on the wrong side of the pool's price`);
}

// Its orders outlive their first expiry only because it renews them.
const lastExpiry = Math.max(...ladder.map(({ expires }) => expires.height));
while ((await chain.getHeight()) < lastExpiry - 20) await book.withSender(taker).deposit(of(quote, 1n));
await requote(calm);
const renewed = await book.orders({ owner: bot });
assert.equal(renewed.length, ladder.length);
for (const { expires } of renewed) assert.ok(expires.height > lastExpiry);
console.log(JSON.stringify({ ...seen, keeperSetbacks, orders: ladder.length }));
