// Keeps a ladder of orders around a pool's price, paid from a balance in the book. Ctrl-C cancels them.
//
//   node examples/market-maker.mjs
//
// That runs on an embedded chain, with a pool and a customer of its own. For a real chain, deposit both of the
// pool's assets in the book, and set RPC_URL, GAS_PRICE (0.025uatom), MNEMONIC, BOOK and POOL (addresses), and
// SIZE (of one order) and LIMIT (the most to own), both in smallest units of the pool's first asset.
import { readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { Chain, LimitOrderClient } from "limitbook";

/** The distance of each order from the pool's price, in hundredths of a percent. */
const RUNGS = [50n, 100n, 150n];
/** In blocks. Orders are renewed halfway, so those of a bot that has died soon expire. */
const ORDER_LIFE = 200;
/** A quote that lands late is stale, so it is given up early and made anew. */
const HASTE = { validForBlocks: 3, retryTimeoutMs: 3_000, requestTimeoutMs: 5_000 };
const DECIMALS = 20;
const ONE = 10n ** BigInt(DECIMALS);

const same = (a, b) => a.denom === b.denom && a.token === b.token;
const least = (...amounts) => amounts.reduce((a, b) => (a < b ? a : b));
const decimal = (price) => `${price / ONE}.${`${price % ONE}`.padStart(DECIMALS, "0")}`.replace(/\.?0*$/, "");

async function readPool(chain, pool) {
  const { assets } = await chain.queryContractSmart(pool, { pool: {} });
  const [base, quote] = assets.map(({ info }) =>
    info.token ? { token: info.token.contract_addr } : { denom: info.native_token.denom },
  );
  return { base, quote, mid: (BigInt(assets[1].amount) * ONE) / BigInt(assets[0].amount) };
}

/** Moves the ladder in one batch. What the account owns of the base, plus all its bids, stays within `limit`. */
export async function requote({ chain, book, pool, size, limit }) {
  const { base, quote, mid } = await readPool(chain, pool);
  const height = await chain.getHeight();
  // Orders first: a fill between the two reads is then counted twice, and never missed.
  const orders = await book.orders({ owner: book.sender });
  const balances = await book.balances(book.sender);
  let [freeBase, freeQuote] = [base, quote].map(
    (info) => balances.find((held) => same(held, info))?.amount ?? 0n,
  );
  let room = limit - freeBase;
  for (const { offer, ask, offerLeft, askLeft } of orders) {
    room -= same(offer, base) ? offerLeft : same(ask, base) ? askLeft : 0n;
  }

  // The side that the price has run into moves first, out of the other's way.
  const rose = orders.some((order) => same(order.offer, base) && order.askLeft * ONE < order.offerLeft * mid);
  const operations = [];
  for (const side of rose ? ["sell", "buy"] : ["buy", "sell"]) {
    for (const rung of RUNGS) {
      const name = { clientId: `${side}-${rung}`, offer: side === "buy" ? quote : base };
      const open = orders.find(
        ({ clientId, offer }) => clientId === name.clientId && same(offer, name.offer),
      );
      const left = open?.quantityLeft ?? 0n;
      const price = (mid * (10_000n + (side === "buy" ? -rung : rung))) / 10_000n;
      const more = least(size - left, side === "buy" ? room : freeBase);
      const quantity = more > 0n ? left + more : left;
      if (side === "buy") {
        // What an operation frees is not counted on, since it may be skipped. Two units cover the rounding.
        const topUp = (quantity * price) / ONE + 2n - (open?.offerLeft ?? 0n);
        if (topUp > freeQuote) {
          if (open) operations.push({ cancel: name, optional: true });
          continue;
        }
        if (topUp > 0n) freeQuote -= topUp;
        room -= quantity - left;
      } else freeBase -= quantity - left;

      // An order does not remember that it was post-only, so each new price says so again.
      const terms = {
        price: decimal(price),
        execution: "post_only",
        expires: { height: height + ORDER_LIFE },
      };
      const isCurrent = open?.price === terms.price && open.expires.height > height + ORDER_LIFE / 2;
      if (quantity === left && (!open || isCurrent)) continue;
      // A new order must be worth one unit of the quote.
      if (!open && quantity * price < ONE) continue;
      // A new price alone keeps what is left. A new quantity is skipped if a fill lands first.
      const refill = quantity > left ? { quantity, expectedLeft: left } : {};
      const operation = open
        ? { update: { ...name, ...terms, ...refill } }
        : { place: { side, base, quote, quantity, clientId: name.clientId, ...terms } };
      operations.push({ ...operation, optional: true });
    }
  }
  if (operations.length === 0) return undefined;
  const { skipped } = await book.batch(operations, { useBalance: true });
  return `quoted around ${decimal(mid)}: ${operations.length - skipped.length} moved, ${skipped.length} skipped`;
}

async function realMarket(env) {
  const missing = ["GAS_PRICE", "MNEMONIC", "BOOK", "POOL", "SIZE", "LIMIT"].filter((name) => !env[name]);
  if (missing.length > 0) throw new Error(`with RPC_URL, also set ${missing.join(", ")}`);
  const { connectNode } = await import("limitbook/network");
  const prefix = env.BOOK.slice(0, env.BOOK.lastIndexOf("1"));
  const settings = { url: env.RPC_URL, mnemonic: env.MNEMONIC, prefix, gasPrice: env.GAS_PRICE };
  const { client: chain, address } = await connectNode({ ...settings, ...HASTE });
  const book = new LimitOrderClient(chain, env.BOOK, address);
  return { chain, book, pool: env.POOL, size: BigInt(env.SIZE), limit: BigInt(env.LIMIT) };
}

/** Oraiswap's pool of 1,000 ATOM at 10 USD, and a customer who trades with the book between two requotes. */
async function embeddedMarket() {
  const chain = new Chain();
  const [maker, customer] = ["maker", "customer"].map((name) => chain.address(name));
  const coins = (atom, usd) => [
    { denom: "uatom", amount: `${atom}000000` },
    { denom: "uusd", amount: `${usd}000000` },
  ];
  for (const account of [maker, customer]) await chain.mint(account, coins(10_000, 100_000));
  const upload = async (name) => {
    const file = createRequire(import.meta.url).resolve(
      `@oraichain/oraidex-contracts-build/data/oraiswap-${name}.wasm`,
    );
    return (await chain.upload(customer, readFileSync(file))).codeId;
  };
  const create = async (name, msg) =>
    (await chain.instantiate(customer, await upload(name), msg, name)).contractAddress;
  const funds = coins(1_000, 10_000);
  const assets = funds.map(({ denom, amount }) => ({ info: { native_token: { denom } }, amount }));
  const pool = await create("pair", {
    asset_infos: assets.map(({ info }) => info),
    token_code_id: await upload("token"),
    oracle_addr: await create("oracle", {}),
  });
  await chain.execute(customer, pool, { provide_liquidity: { assets } }, "auto", "", funds);

  const book = await LimitOrderClient.deploy(chain, maker);
  await book.deposit(coins(50, 1_000).map(({ denom, amount }) => ({ denom, amount: BigInt(amount) })));
  const pair = { base: { denom: "uatom" }, quote: { denom: "uusd" } };
  const trade = () => {
    const terms = Math.random() < 0.5 ? { side: "buy", price: "11" } : { side: "sell", price: "9" };
    return book
      .withSender(customer)
      .placeOrder({ ...pair, ...terms, quantity: 7_000_000n, execution: "immediate_or_cancel" });
  };
  return { chain, book, pool, size: 5_000_000n, limit: 80_000_000n, trade };
}

async function main() {
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stop.abort());
  const market = await (process.env.RPC_URL ? realMarket(process.env) : embeddedMarket());
  const { base, quote } = await readPool(market.chain, market.pool);
  while (!stop.signal.aborted) {
    try {
      await market.trade?.();
      const news = await requote(market);
      if (news) console.log(news);
    } catch (error) {
      console.error(`requote: ${error.message}`);
    }
    await sleep(1_000, undefined, { signal: stop.signal }).catch(() => {});
  }
  const { orderIds } = await market.book.cancelAll({ pair: [base, quote] });
  const open = await market.book.orders({ owner: market.book.sender });
  console.log(`cancelled ${orderIds.length} orders; ${open.length} remain open`);
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) await main();
