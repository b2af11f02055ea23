import { disagreements, readSchema, refusalsOf, undeclaredNames, validator } from "../../support/schema";
import { DEPOSIT, newBoard } from "./board";

const schema = readSchema("order-board/order-board.json");

test.each(["instantiate", "execute", "query", "migrate"])(
  "the %s schema and the contract agree",
  async (entry) => {
    const { chain, payer, address, codeId } = await newBoard();
    const samples = {
      Addr: chain.address("maker"),
      Denom: "ulux",
      TradePair: "A/B",
      Binary: "AA==",
      Uint128: "1",
    };
    const send = {
      instantiate: (msg) => chain.instantiate(payer, codeId, msg, "board"),
      execute: (msg) => chain.execute(payer, address, msg, "auto", "", msg?.place ? [DEPOSIT] : []),
      query: (msg) => chain.queryContractSmart(address, msg),
      migrate: (msg) => chain.migrate(payer, address, codeId, msg),
    }[entry];
    expect(await disagreements(schema[entry], samples, refusalsOf(send))).toEqual([]);
  },
);

test("answers fit their schemas, and the contract reads no field that they leave out", async () => {
  const board = await newBoard();
  await board.place("maker", { contact: "here" });
  await board.place("other");
  const owner = board.chain.address("other");
  for (const msg of [{ market: {} }, { order: { owner } }, { book: { order_type: "sell", limit: 1 } }]) {
    expect(validator(schema.responses[Object.keys(msg)[0]])(await board.query(msg))).toEqual([]);
  }
  expect(undeclaredNames("assembly/order-board", schema)).toEqual([]);
});
