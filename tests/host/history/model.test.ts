// The model's random operations go to the contract, and the index must tell what its state and the bank tell.
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Chain, LimitOrderReader } from "../../../host";
import { assetName } from "../../../host/client/asset";
import { History, shareOf } from "../../../host/history";
import { readOrderPast } from "../../../host/history/one-order";
import { Market } from "../../assembly/limit-order/market";
import { apply, emptyState } from "../../assembly/limit-order/model/book";
import { Comparison } from "../../assembly/limit-order/model/comparison";
import {
  ACCOUNTS,
  anyMarket,
  ASSETS,
  operationOf,
  recipes,
} from "../../assembly/limit-order/model/operations";
import { runs } from "../../support/random";
import { builtWasm, cw20BaseWasm, ROOT } from "../../support/wasm";
import { plain } from "./rig";

const WEALTH = 2n ** 126n;
const market = Object.assign(new Market(), { chain: new Chain() });
let start, firstCode;

beforeAll(async () => {
  const { chain } = market;
  const coins = ["uatom", "uusd"].map((denom) => ({ denom, amount: `${WEALTH}` }));
  for (const name of ACCOUNTS) await chain.mint(market.address(name), coins);
  const initial_balances = ACCOUNTS.map((name) => ({ address: market.address(name), amount: `${WEALTH}` }));
  const token = { name: "Token", symbol: "TOKEN", decimals: 6, initial_balances };
  await market.deploy("cw20", cw20BaseWasm(), token);
  await market.deploy("misbehaving", builtWasm("test/misbehaving_token"), token);
  market.codeId = await market.deploy("book", builtWasm("limit_order"), {});
  firstCode = await market.deploy(
    "book",
    readFileSync(join(ROOT, "tests/fixtures/release-0.1.0/limit_order.wasm")),
    {},
  );
  start = await chain.snapshot();
});

/** Release 0.1.0 refuses the newer kinds and options, so its steps are drawn without them. */
const OLDER_KINDS = { place: "submit", wall: "submit", sweep: "swap", deposit: "execute", withdraw: "match" };
const older = (recipe) => ({
  ...recipe,
  kind: OLDER_KINDS[recipe.kind] ?? recipe.kind,
  ...{ clientId: undefined, selfTrade: undefined, useBalance: undefined, optional: undefined },
});

/** The model's form of what is open, which is all that a recipe needs. */
async function stateOf(book) {
  const nameOf = (asset) => market.named(assetName(asset));
  const orders = (await book.orders()).map((order) => ({
    ...{
      id: order.id,
      owner: market.named(order.owner),
      offerAsset: nameOf(order.offer),
      askAsset: nameOf(order.ask),
    },
    ...{ offer: order.offerLeft, ask: order.askLeft, filledOffer: 0n, filledAsk: 0n },
    rate: { offer: order.offer.amount, ask: order.ask.amount },
    expires: order.expires !== "never",
  }));
  return { ...emptyState({}), orders: orders.filter(({ side }) => !side), lastId: await book.lastOrderId() };
}

const described = ({ id, owner, offer, offerLeft, askLeft, side, price, expires, clientId }) =>
  plain({ id, owner, offers: assetName(offer), offerLeft, askLeft, side, price, expires, clientId });

/** Nothing but trading changes what an account has in its wallet, its orders and its balance together. */
async function checkAccounts(history, book, open) {
  for (const name of ACCOUNTS) {
    const account = market.address(name);
    const gained = {};
    for (const trade of history.allTrades({ account })) {
      const { basePaid, baseGot, quotePaid, quoteGot } = shareOf(trade, account);
      const [base, quote] = [trade.base, trade.quote].map((info) => market.named(assetName(info)));
      gained[base] = (gained[base] ?? 0n) + baseGot - basePaid;
      gained[quote] = (gained[quote] ?? 0n) + quoteGot - quotePaid;
    }
    const locked = open
      .filter(({ owner }) => owner === account)
      .map(({ offer, offerLeft }) => ({ ...offer, amount: offerLeft }));
    const held = [...locked, ...(await book.balances(account))];
    for (const asset of ASSETS) {
      const all = held
        .filter((each) => market.named(assetName(each)) === asset)
        .reduce((sum, { amount }) => sum + amount, BigInt(await market.balance(name, asset)));
      expect(`${name} ${asset} ${gained[asset] ?? 0n}`).toBe(`${name} ${asset} ${all - WEALTH}`);
    }
  }
}

async function check(history, book, seen) {
  expect((await history.catchUp()).warnings).toEqual([]);
  const open = await book.orders();
  const all = history.orders({ limit: 1e6 }).items;
  expect(all.length).toBe(await book.lastOrderId());
  expect(history.orders({ state: "open", limit: 1e6 }).items.map(described)).toEqual(open.map(described));
  for (const { id, side, quantity, quantityLeft } of open.filter(({ side }) => side)) {
    const { sold, received } = history.order(id);
    expect(`${side === "sell" ? sold : received}`).toBe(`${quantity - quantityLeft}`);
  }
  await checkAccounts(history, book, open);
  for (const pair of history.pairs()) {
    const trades = [...history.allTrades({ pair })];
    const { day } = history.day(pair);
    const volume = trades.reduce((sum, { quantity }) => sum + quantity, 0n);
    expect([day?.tradeCount ?? 0, `${day?.baseVolume ?? 0}`]).toEqual([pair.tradeCount, `${volume}`]);
    for (const { fills } of trades) seen.add(fills.length === 2 ? "crossing" : "fill");
  }
  for (const { ended } of all) seen.add(ended?.how);
  for (const { id, ended } of all.filter(({ ended }) => ended).slice(0, 2)) {
    const { end } = await readOrderPast(market.chain, book.address, id);
    expect([end.how, end.height]).toEqual([ended.how, ended.height]);
  }
}

test.each([
  ["today's code", 0, ["self_trade"]],
  ["the code of release 0.1.0", 1, []],
  ["a book that is migrated halfway", 0.5, []],
])(
  "on %s, the index agrees with the state and with every account's gains",
  async (_name, olderPart, more) => {
    const seen = new Set();
    async function run(setting, steps) {
      await market.chain.restore(start);
      const [{ assets, units, minimum }, olderSteps] = [setting, Math.floor(steps.length * olderPart)];
      const min_order_sizes = minimum ? [market.asset(`${minimum * units[0]}${assets[0]}`)] : [];
      await market.instantiate({ min_order_sizes }, "book", olderPart ? firstCode : market.codeId);
      const book = new LimitOrderReader(market.chain, market.address("book"));
      const history = await History.open({ chain: market.chain, contract: book.address });
      const sender = Object.assign(new Comparison(), { market });
      let state = emptyState(minimum ? { [assets[0]]: minimum * units[0] } : {});
      try {
        for (const [index, [recipe, batched]] of steps.entries()) {
          if (olderPart && index === olderSteps)
            await market.chain.migrate(market.address("admin"), book.address, market.codeId, {});
          if (olderPart) state = await stateOf(book);
          const now = await sender.block(1);
          const drawn = index < olderSteps ? [older(recipe), batched.map(older)] : [recipe, batched];
          // What goes to another account is no trade of that account's.
          const operation = { ...operationOf(drawn, state, setting, now), to: undefined };
          if (operation.kind === "treat") continue;
          const hasLanded = await sender.send(operation).then(Boolean, () => false);
          if (hasLanded && !olderPart)
            state = apply(state, now, operation, (_account, asset) => asset !== "stranger").state;
          if (recipe.pick % 9 === 0) expect((await history.catchUp()).warnings).toEqual([]);
        }
        await check(history, book, seen);
      } finally {
        await history.close();
      }
    }
    await fc.assert(fc.asyncProperty(anyMarket, recipes(120), run), {
      ...runs(10),
      unbiased: true,
      endOnFailure: true,
    });
    const wanted = ["fill", "crossing", "filled", "cancelled", "expired", "dust", ...more];
    expect(wanted.filter((kind) => !seen.has(kind))).toEqual([]);
  },
  600_000,
);
