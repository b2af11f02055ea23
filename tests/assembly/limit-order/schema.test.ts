import { execFileSync } from "node:child_process";
import { Chain } from "../../../host/chain";
import { BARE_ENV, BareContract } from "../../support/bare-contract";
import { disagreements, readSchema, undeclaredNames, validator, variantNames } from "../../support/schema";
import { builtWasm, ROOT } from "../../support/wasm";
import { base64, Market } from "./market";

const api = readSchema("limit-order/limit-order.json");
const hooks = readSchema("limit-order/raw/cw20_hook.json");
const [maker, token] = ["maker", "token"].map((name) => new Chain().address(name));
const contract = new BareContract(builtWasm("limit_order"));
const hook = base64({ execute_order: { order_id: 1 } });
const samples = {
  Addr: maker,
  Denom: "uusd",
  Uint128: "5",
  Price: "1.5",
  ClientId: "a",
  Timestamp: "9000000000000000000",
  Binary: hook,
};

test("schema/ is what its descriptions give", () => {
  expect(() => execFileSync("node", ["tools/schema/write.mjs", "--check"], { cwd: ROOT })).not.toThrow();
});

test("the contract reads no name that the schemas lack", () => {
  expect(undeclaredNames("assembly/limit-order", [api, hooks])).toEqual([]);
});

// Fields that exclude or need each other, which ts-codegen has no way to say.
const alternatives = [
  [["order_id"], ["client_id", "offer_asset_info"]],
  [
    ["offer_amount", "ask_amount"],
    ["price", "quantity"],
  ],
  [["max_price"], ["min_price"]],
];
const beyondSchema =
  /is missing the field "(offer_amount|ask_amount|order_id|sender)"|\.(offer_amount|ask_amount|order_id|sender) must be .* not null$|takes either order_id/;

const receive = (message) => ({ receive: { sender: maker, amount: "5", msg: base64(message) } });
const senders = {
  instantiate: [
    api.instantiate,
    (message) => new BareContract(builtWasm("limit_order")).instantiate(maker, message),
  ],
  migrate: [api.migrate, (message) => contract.call("migrate", BARE_ENV, message)],
  execute: [api.execute, (message) => contract.execute(maker, [], message)],
  hook: [hooks, (message) => contract.execute(token, [], receive(JSON.parse(message)))],
  query: [api.query, (message) => contract.query(message)],
};

test.each(Object.keys(senders))(
  "a %s message is well formed for the contract exactly when it is for the schema",
  async (kind) => {
    const [schema, send] = senders[kind];
    const errorOf = (message) => send(JSON.stringify(message)).error;
    expect(await disagreements(schema, samples, errorOf, { beyondSchema, alternatives })).toEqual([]);
  },
);

test.each(["execute", "hook", "query"])(
  "the contract knows the %s variants that the schema lists",
  (kind) => {
    const [schema, send] = senders[kind];
    const expected = send('{"unheard_of":{}}').error.replace(/.*expected (a hook: )?/, "");
    expect(expected.split(/, | or /).sort()).toEqual(variantNames(schema));
  },
);

test("every answer is valid under its schema", async () => {
  const market = await Market.open();
  await market.instantiate({ min_order_sizes: [market.asset("2uusd")] });
  await market.submit("maker", "10cw20", "10uusd", { expires: { at_time: samples.Timestamp } });
  await market.submit("maker", "10cw20", "20uusd", { expires: { at_height: 1000 } });
  await market.submit("taker", "30uusd", "10cw20");
  await market.place("maker", "sell 9cw20 at 3.5uusd", {
    client_id: "a",
    use_balance: true,
    funds: ["9cw20"],
  });
  await market.chain.setBlocked(market.address("maker"));
  await market.fill("taker", 1, "2uusd");
  const [cw20, uusd] = [market.info("cw20"), market.info("uusd")];
  const side = { offer_asset_info: cw20, ask_asset_info: uusd, limit: 1 };
  const queries = {
    order: { order_id: 1 },
    orders: {},
    last_order_id: {},
    book: side,
    depth: side,
    simulate_swap: { offer_asset: market.asset("9uusd"), ask_asset_info: cw20 },
    simulate_order: market.priced("buy 2cw20 at 1uusd").place_order,
    simulate_fill: { order_id: 1 },
    simulate_match: { asset_infos: [cw20, uusd] },
    claims: { address: market.address("maker") },
    config: {},
  };
  expect(Object.keys(queries).sort()).toEqual(variantNames(api.query));
  for (const [name, body] of Object.entries(queries)) {
    const answer = await market.query({ [name]: body });
    expect(JSON.stringify(answer)).not.toContain("[]");
    expect([name, validator(api.responses[name])(answer)]).toEqual([name, []]);
  }
});
