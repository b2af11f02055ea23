import { expectRefusal, Market } from "./market";

const market = Market.forEachTest();

async function pages(query, fields) {
  const all = [];
  let start_after;
  do {
    all.push(await market.side(query, "uatom", "uusd", { ...fields, start_after }));
    start_after = all.at(-1).next;
  } while (start_after !== null);
  return all;
}
const level = (price, offer, ask, order_count) => ({
  price,
  offer_amount: String(offer),
  ask_amount: String(ask),
  order_count,
});

test("a pair with no orders has one empty page", async () => {
  expect(await pages("book")).toEqual([{ orders: [], next: null }]);
  expect(await pages("depth")).toEqual([{ levels: [], next: null }]);
});

test("pages go best price first, and a full last page says that nothing follows", async () => {
  for (const [offer, ask] of [
    [4, 41],
    [10, 20],
    [3, 1],
    [20, 40],
  ])
    await market.submit("maker", `${offer}uatom`, `${ask}uusd`);
  await market.fill("taker", 2, "4uusd");
  expect(
    (await pages("book", { limit: 2 })).map(({ orders }) => orders.map((order) => order.order_id)),
  ).toEqual([
    [3, 2],
    [4, 1],
  ]);
  expect((await pages("depth", { limit: 2 })).map(({ levels }) => levels)).toEqual([
    [level("0.3333333333333333333", 3, 1, 1), level("2", 28, 56, 2)],
    [level("10.25", 4, 41, 1)],
  ]);
});

test("a page goes on behind an order that has since been filled", async () => {
  await market.submitMany("maker", 3, "1uatom", "1uusd");
  const { next } = await market.side("book", "uatom", "uusd", { limit: 1 });
  await market.fill("taker", 1, "1uusd");
  const { orders } = await market.side("book", "uatom", "uusd", { start_after: next });
  expect(orders.map((order) => order.order_id)).toEqual([2, 3]);
});

test("a page reads at most 1,000 orders and holds at most 100", async () => {
  const expires = { at_height: (await market.chain.getHeight()) + 50 };
  await market.submitMany("maker", 1001, "1uatom", "1uusd", { expires });
  await market.submit("maker", "1uatom", "2uusd");
  expect((await market.side("book", "uatom", "uusd", { limit: 101 })).orders).toHaveLength(100);
  expect((await pages("depth")).map(({ levels }) => levels)).toEqual([
    [level("1", 1000, 1000, 1000)],
    [level("1", 1, 1, 1), level("2", 1, 2, 1)],
  ]);
  await market.chain.advanceBlocks(50);
  expect((await pages("book")).map(({ orders }) => orders.length)).toEqual([0, 1]);
});

test("a level whose sum would overflow goes on in the next page", async () => {
  const most = 2n ** 128n - 1n;
  await market.submitMany("maker", 2, "1uatom", `${most}uusd`);
  const half = level("340282366920938463400000000000000000000", 1, most, 1);
  expect((await pages("depth")).map(({ levels }) => levels)).toEqual([[half], [half]]);
});

test("a start_after that no page gave is refused", async () => {
  await expectRefusal(
    market.side("book", "uatom", "uusd", { start_after: "?" }),
    /start_after is not valid base64$/,
  );
  await expectRefusal(
    market.side("book", "uatom", "uusd", { start_after: "A".repeat(60_000) }),
    /is not the `next` of any page$/,
  );
});
