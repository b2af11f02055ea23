import { newBoard } from "./board";

test("place and take cost exactly this much contract gas", async () => {
  const board = await newBoard();
  const gas = async (sent) => (await sent).trace[0].contractGas.total;
  await board.place("other");
  expect({
    place: await gas(board.place("maker", { contact: "tcp://127.0.0.1:9000" })),
    take: await gas(board.take("maker")),
  }).toMatchInlineSnapshot(`
   {
     "place": 13363,
     "take": 6735,
   }
  `);
});

test("the largest page stays far below a node's limit for queries", async () => {
  const board = await newBoard();
  const largest = `${"9".repeat(20)}.${"9".repeat(18)}`;
  const fields = { quantity: largest, price: largest, contact: '"'.repeat(128) };
  for (let i = 0; i < 101; i++) await board.place(`maker ${i}`, fields);
  const { value, gasUsed } = await board.chain.queryWithGas(board.address, {
    book: { order_type: "sell", limit: 999 },
  });
  expect(value.orders).toHaveLength(100);
  expect(gasUsed).toBeLessThan(500_000n);
});
