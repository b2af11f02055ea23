// The released code and today's, side by side, and a migration from one to the other in the middle of a run.
import fc from "fast-check";
import { runs } from "../../support/random";
import { releasedWasm } from "../../support/wasm";
import { Market } from "./market";

const ACCOUNTS = ["maker", "taker"];
const PAIR = ["cw20", "uusd"];

const anyCall = fc.record({
  kind: fc.constantFrom(
    "submit",
    "submit",
    "submit",
    "fill",
    "swap",
    "update",
    "expire",
    "cancel",
    "match",
    "hold",
    "claim",
  ),
  sender: fc.constantFrom(...ACCOUNTS),
  sides: fc.constantFrom(PAIR, PAIR.toReversed()),
  // Large enough that rounding stays within 0.01%: past that, the release was wrong.
  amounts: fc.array(fc.oneof(fc.integer({ min: 5_000_000, max: 9_000_000 }), fc.constant(6_000_000)), {
    minLength: 2,
    maxLength: 2,
  }),
  execution: fc.constantFrom("rest", "rest", "match", "post_only", "immediate_or_cancel", "fill_or_kill"),
  pick: fc.nat(),
});

async function send(market, { kind, sender, sides, amounts, execution, pick }) {
  const [offer, ask] = [0, 1].map((i) => amounts[i] + sides[i]);
  const { orders } = await market.query({ orders: {} });
  const order = orders[pick % orders.length];
  if (kind === "submit" || !order) return market.submit(sender, offer, ask, { execution });
  const { order_id } = order;
  const owner = market.named(order.bidder_addr);
  const left = order.offer_asset.amount - order.filled_offer_amount;
  const calls = {
    fill: () =>
      market.fill(sender, order_id, `${amounts[0] >> 1}${order.ask_asset.info.token ? "cw20" : "uusd"}`, {
        min_receive: "1",
      }),
    swap: () => market.swap(sender, offer, sides[1]),
    update: () =>
      market.update(owner, {
        order_id,
        offer_amount: String(left),
        ask_amount: String(pick % 2 ? left : amounts[1]),
      }),
    expire: async () =>
      market.update(owner, {
        order_id,
        expires: { at_height: (await market.chain.getHeight()) + 2 + (pick % 9) },
      }),
    cancel: () => market.cancel(owner, order_id),
    match: () => market.match(sender, ...sides),
    hold: () => market.send(owner, { cancel_all: { limit: 1, hold_refunds: true } }),
    claim: () => market.send(sender, { claim: { asset_info: market.info(sides[0]) } }),
  };
  return calls[kind]();
}

async function stateOf(market) {
  const queues = [await market.queue(...PAIR), await market.queue(...PAIR.toReversed())];
  const held = [await market.held("maker"), await market.held("taker")];
  return {
    queues,
    held,
    ...(await market.query({ orders: { limit: 30 } })),
    ...(await market.query({ last_order_id: {} })),
  };
}

test("released messages keep their results, before a migration and after it", async () => {
  const markets = [await Market.open(), await Market.open()];
  const [released, migrated] = markets;
  for (const market of markets) await market.deploy("book", releasedWasm("limit_order"), {});
  const starts = await Promise.all(markets.map(({ chain }) => chain.snapshot()));
  let fills = 0;
  const check = async (before, after) => {
    for (const [i, { chain }] of markets.entries()) await chain.restore(starts[i]);
    for (const [index, call] of [...before, ...after].entries()) {
      if (index === before.length) {
        await migrated.chain.migrate(
          migrated.address("admin"),
          migrated.address("book"),
          migrated.codeId,
          {},
        );
        await released.chain.advanceBlocks(1);
      }
      const [then, now] = await Promise.all(
        markets.map((market) => send(market, call).catch((error) => ({ error }))),
      );
      expect([now.error?.message.split(":")[0], now.payouts, now.fills]).toEqual([
        then.error?.message.split(":")[0],
        then.payouts,
        then.fills,
      ]);
      expect({ ...now.attributes }).toMatchObject({ ...then.attributes });
      expect(await stateOf(migrated)).toEqual(await stateOf(released));
      if (index >= before.length) fills += now.fills?.length ?? 0;
    }
  };
  const calls = fc.array(anyCall, { maxLength: 30, size: "max" });
  await fc.assert(fc.asyncProperty(calls, calls, check), { ...runs(25), unbiased: true });
  expect(fills).toBeGreaterThan(30);
});
