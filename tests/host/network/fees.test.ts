import { reasonOf } from "../../../host/client/errors";
import * as messages from "../../../host/client/limit-order-messages";
import { FILL_GAS, SKIPPED_GAS } from "../../../host/network/gas-limit";
import { always, isBroadcast, refusal, times, txOf } from "../../support/gateway";
import { field, isPath, mockNode } from "./mock-node";

let node, gateway, connect;
beforeEach(async () => ({ node, gateway, connect } = await mockNode()));

const feesSent = () => gateway.broadcasts().map((call) => txOf(call).units);
/** 0.1, as a chain writes a decimal. The gas limit is 140,000. */
const TENTH = `1${"0".repeat(17)}`;
const osmosis = (denom) => ({
  "/osmosis.txfees.v1beta1.Query/BaseDenom": field(1, denom),
  "/osmosis.txfees.v1beta1.Query/GetEipBaseFee": field(1, TENTH),
});
const skip = (price) => ({
  "/feemarket.feemarket.v1.Query/GasPrice": field(1, Buffer.concat([field(1, "inj"), field(2, price)])),
});
const nodeMinimum = (prices) => ({ "/cosmos.base.node.v1beta1.Service/Config": field(1, prices) });

test.each([
  ["Skip's fee market, and a quarter more", skip(TENTH), 17_500n],
  ["Osmosis's base fee", osmosis("inj"), 17_500n],
  [
    "Injective's base fee",
    { "/injective.txfees.v1beta1.Query/GetEipBaseFee": field(1, field(1, TENTH)) },
    17_500n,
  ],
  ["cosmos/evm's base fee", { "/cosmos.evm.feemarket.v1.Query/BaseFee": field(1, TENTH) }, 17_500n],
  ["a node's own minimum exactly", nodeMinimum("9.000000000000000000inja,0.100000000000000000inj"), 14_000n],
  ["the user's price if the chain's is lower", skip("1"), 3_500n],
  ["the user's price if the chain's is in another denom", osmosis("uosmo"), 3_500n],
  ["no more than the cap", skip(`${TENTH}000`), 35_000n],
])("it pays %s", async (_, queries, units) => {
  node.queries = queries;
  await (await connect({ gasPrice: "0.025inj" })).send();
  expect(feesSent()).toEqual([units]);
});

test("it sends though a gateway bars the queries for the price", async () => {
  const { send } = await connect();
  gateway.use(
    always(
      ({ params }) => params.path?.includes("feemarket"),
      () => ({ status: 403, body: "" }),
    ),
  );
  await send();
  expect(feesSent()).toEqual([3_500n]);
});

test.each([
  ["the SDK", "insufficient fees; got: 3500om required: 9aom,14001om,7uom: insufficient fee", 14_001n],
  [
    "Osmosis",
    "insufficient fees; got: 3500om which converts to 3500om. required: 14000om: insufficient fee",
    14_000n,
  ],
  [
    "Skip's fee market",
    "error checking fee: got: 3500om required: 14000om, minGasPrice: 0.100000000000000000om, gas: 9: insufficient fee",
    14_000n,
  ],
  [
    "cosmos/evm's base fee",
    "gas prices too low, got: 0.025000000000000000om required: 0.100000000000000000om. Please retry",
    14_000n,
  ],
  [
    "cosmos/evm's minimum",
    "provided fee < minimum global fee (3500om < 14000om). Please increase the gas price.",
    14_000n,
  ],
  [
    "a chain that names another denom, by doubling",
    "got: 3500om which converts to 5uosmo. required: 9uosmo",
    7_001n,
  ],
])("it signs again after a refusal of %s, and remembers the price", async (_, log, units) => {
  const { send } = await connect({ gasPrice: "0.025om" });
  gateway.use(times(1, isBroadcast, () => refusal(13, log)));
  await send();
  await send();
  expect(feesSent()).toEqual([3_500n, units, units]);
});

test("it pays up to the cap, and not one unit more", async () => {
  const requiring = (units) =>
    always(
      (call) => isBroadcast(call) && txOf(call).units < units,
      () => refusal(13, `required: ${units}ufee`),
    );
  gateway.use(requiring(14_000n));
  await (await connect({ maxGasPrice: "0.1ufee" })).send();
  expect(feesSent()).toEqual([3_500n, 14_000n]);
  gateway.use(requiring(14_001n));
  await expect((await connect({ maxGasPrice: "0.1ufee" })).send()).rejects.toThrow(
    "the chain wants more for gas than the cap of 0.1ufee, which --max-gas-price sets: required: 14001ufee",
  );
  expect(feesSent()).toEqual([3_500n]);
});

test("refusals that name no fee end at the cap", async () => {
  gateway.use(always(isBroadcast, () => refusal(13, "insufficient fee: 1ufee")));
  await expect((await connect()).send()).rejects.toThrow("the cap of 0.25ufee");
  expect(feesSent()).toEqual([3_500n, 7_001n, 14_003n, 28_007n, 35_000n]);
});

test.each([
  [
    "got: 3500ufee required: 3501stake,140000uusd: insufficient fee",
    "takes no fee in ufee; give --gas-price 0.025007stake or 1uusd",
  ],
  ["got: 3500ufee required: 3500stake: insufficient fee", "give --gas-price 0.025stake:"],
  ["insufficient fee", "names no other"],
])("no fee is raised in a coin that is not asked for: %s", async (log, advice) => {
  gateway.use(always(isBroadcast, () => refusal(13, log)));
  const { send } = await connect();
  for (let count = 0; count < 2; count++) await expect(send()).rejects.toThrow(advice);
  expect(feesSent()).toEqual([3_500n, 3_500n]);
});

test("a fee that the caller names is never raised, but the client learns the price", async () => {
  const { client, send } = await connect();
  gateway.use(always(isBroadcast, () => refusal(13, "required: 10000ufee")));
  const fee = { gas: "100000", amount: [{ denom: "ufee", amount: "2500" }] };
  expect(await send(fee).catch(reasonOf)).toBe("required: 10000ufee");
  expect(feesSent()).toEqual([2_500n]);
  expect(await client.getGasPrice()).toEqual({ denom: "ufee", price: { digits: 1n, scale: 1 } });
});

describe("the gas limit", () => {
  const [usd, atom, gold] = [{ denom: "uusd" }, { denom: "uatom" }, { token: "gold" }].map((info) => ({
    ...info,
    amount: 5n,
  }));
  const priced = { side: "buy", base: atom, quote: usd, quantity: 5n, price: "2" };
  const batch = (...operations) => messages.batch("book", { operations, funds: [] });

  test.each([
    ["a swap of coins", messages.swap("book", { offer: usd, minReceive: atom }), FILL_GAS.coins],
    ["a swap of a token", messages.swap("book", { offer: gold, minReceive: atom }), FILL_GAS.token],
    ["an order", messages.placeOrder("book", priced), FILL_GAS.coins],
    ["an update of a price", messages.updateOrder("book", { orderId: 1, price: "2" }), FILL_GAS.token],
    ["a batch with an order", batch({ cancel: 1 }, { place: priced }), FILL_GAS.coins],
    ["match_orders", messages.matchOrders("book", [usd, gold]), FILL_GAS.token],
    ["a post-only order", messages.placeOrder("book", { ...priced, execution: "post_only" }), 0],
    ["an order that only rests", messages.submitOrder("book", { offer: usd, ask: atom }), 0],
    ["a fill of one order", messages.executeOrder("book", 1, gold), 0],
    ["a pool's swap", { contractAddress: "pool", msg: { swap: { offer_asset: {} } } }, 0],
    ["another contract's send", { contractAddress: "other", msg: { send: { msg: 5 } } }, 0],
  ])("of %s has room for more fills only if it may meet them", async (_, instruction, perFill) => {
    const { client, address } = await connect({ gasMultiplier: 1.25, spareFills: 2 });
    await client.executeMultiple(address, [instruction], "auto");
    expect(txOf(gateway.broadcasts()[0]).gas).toBe(BigInt(125_000 + 2 * perFill));
  });

  test("has room for each operation that the simulation skipped", async () => {
    node.simulatedEvents = ["wasm", "wasm-skip", "wasm-skip"].map((type) => ({ type }));
    await (await connect()).send();
    expect(txOf(gateway.broadcasts()[0]).gas).toBe(BigInt(140_000 + 2 * SKIPPED_GAS));
  });

  test("takes a call's own multiplier, and refuses one that cannot work", async () => {
    const { send } = await connect();
    await send(2);
    expect(txOf(gateway.broadcasts()[0]).gas).toBe(200_000n);
    await expect(send(0.5)).rejects.toThrow("fee must be a number from 1 to 100, not 0.5");
  });
});

describe("a trial of the fee", () => {
  async function trial(answer) {
    const { client, address } = await connect();
    gateway.use(always(isBroadcast, () => answer));
    return client.tryFee(address);
  }

  test.each([
    refusal(4, "signature verification failed; please verify account number (7) and chain-id (fee-1)"),
    refusal(32, "account sequence mismatch, expected 1, got 0"),
  ])("passes on $result.log, and carries no signature", async (answer) => {
    await trial(answer);
    expect(gateway.broadcasts().map((call) => [...txOf(call).raw.signatures[0]])).toEqual([
      Array(64).fill(0),
    ]);
  });

  test("goes on to the price that the node takes, and ends at the cap if there is none", async () => {
    const { client, address } = await connect();
    const taking = (least) =>
      always(isBroadcast, (call) => {
        const { units } = txOf(call);
        const log = `insufficient fees; got: ${units}ufee which converts to 1uosmo. required: 9uosmo`;
        return units < least ? refusal(13, log) : refusal(4, "signature verification failed");
      });
    gateway.use(taking(30_000n));
    await client.tryFee(address);
    expect(feesSent()).toEqual([7_500n, 15_001n, 30_003n]);
    gateway.use(taking(10n ** 9n));
    await expect(client.tryFee(address)).rejects.toThrow("than the cap");
  });

  test("asks a fee market that a false signature would not reach", async () => {
    const { client, address } = await connect();
    const response = {
      code: 6,
      log: "error resolving denom: the only denom supported is uatom",
      height: "0",
    };
    gateway.use(always(isPath("Query/GasPrice"), () => ({ result: { response } })));
    await expect(client.tryFee(address)).rejects.toThrow("refuses a fee in ufee");
  });

  test.each([
    [
      "takes no fee in ufee",
      refusal(13, "insufficient fees; got: 7500ufee required: 7500uusd: insufficient fee"),
    ],
    ["than the cap", refusal(13, "insufficient fees; got: 7500ufee required: 750000ufee: insufficient fee")],
    ["refuses a fee in ufee", refusal(1, "unable to get min gas price for denom ufee: unknown denom")],
    ["403", { status: 403, body: "" }],
  ])("fails with %j", (cause, answer) => expect(trial(answer)).rejects.toThrow(cause));
});
