import { SigningCosmWasmClient } from "@cosmjs/cosmwasm";
import { GasPrice } from "@cosmjs/stargate";
import { Chain } from "../../../host/chain";
import { cw20BaseWasm } from "../../support/wasm";
import { served } from "../node/served";
import { send, usd } from "../node/transactions";

const PRICE = "0.025uusd";

// CosmJS leaves a timer of a minute behind whenever a node refuses a broadcast.
const { setTimeout } = globalThis;
beforeEach(() =>
  jest.spyOn(globalThis, "setTimeout").mockImplementation((...args) => setTimeout(...args).unref()),
);
afterEach(() => jest.restoreAllMocks());

/** Our node checks and charges what was signed, by other code than `Chain`'s. */
async function beside(chain, price) {
  const { node, a, b, chain: behindNode } = await served({ minGasPrice: price });
  for (const { address } of [a, b]) await chain.mint(address, [usd(1_000_000)]);
  const options = { gasPrice: GasPrice.fromString(price), broadcastPollIntervalMs: 5 };
  const client = await SigningCosmWasmClient.connectWithSigner(node.rpc, a.wallet, options);
  async function outcome(sender, reader, amount, fee) {
    const result = await sender.sendTokens(a.address, b.address, [usd(amount)], fee).then(
      ({ code, gasWanted, gasUsed }) => ({ code, gasWanted, gasUsed }),
      ({ message }) => ({ thrown: /insufficient (funds|fee)|out of gas/.exec(message)?.[0] ?? message }),
    );
    const { sequence } = await reader.getSequence(a.address);
    return { ...result, sequence, left: (await reader.getBalance(a.address, "uusd")).amount };
  }
  return async (amount, fee) => [
    await outcome(chain, chain, amount, fee),
    await outcome(client, behindNode, amount, fee),
  ];
}

test.each([
  ["auto", 1, { code: 0, sequence: 1 }],
  [2, 1, { code: 0, sequence: 1 }],
  [1.1, 1, { code: 11, sequence: 1 }],
  ["auto", 2_000_000, { thrown: "insufficient funds", sequence: 0, left: "1000000" }],
  [{ amount: [usd(5_000)], gas: "200000" }, 2_000_000, { code: 5, left: "995000" }],
  [{ amount: [usd(5_000)], gas: "200001" }, 1, { thrown: "insufficient fee", sequence: 0 }],
  [{ amount: [], gas: "200000" }, 1, { thrown: "insufficient fee", sequence: 0 }],
])(
  "with a gasPrice, the fee %j for sending %d ends as with CosmJS on a node",
  async (fee, amount, expected) => {
    const [ours, theirs] = await (await beside(new Chain({ gasPrice: PRICE }), PRICE))(amount, fee);
    expect(ours).toEqual(theirs);
    expect(ours).toMatchObject(expected);
  },
);

test('with a gasPrice, an upload with "auto" asks for as much gas as CosmJS does', async () => {
  const { node, a } = await served({ minGasPrice: PRICE });
  const options = { gasPrice: GasPrice.fromString(PRICE), broadcastPollIntervalMs: 5 };
  const client = await SigningCosmWasmClient.connectWithSigner(node.rpc, a.wallet, options);
  const chain = new Chain({ gasPrice: PRICE });
  await chain.mint(a.address, [usd(1_000_000)]);
  const [ours, theirs] = await Promise.all(
    [chain, client].map((each) => each.upload(a.address, cw20BaseWasm(), "auto")),
  );
  expect(ours.gasWanted).toBe(theirs.gasWanted);
});

test("with a gasPrice, a call without a fee stays free", async () => {
  const chain = new Chain({ gasPrice: PRICE });
  const [a, b] = ["a", "b"].map((name) => chain.address(name));
  await chain.mint(a, [usd(1)]);
  expect((await chain.sendTokens(a, b, [usd(1)])).code).toBe(0);
});

test.each(["0.025", "uusd", "-1uusd", "1e3uusd", ".5uusd", 0.025])(
  "the gasPrice %j is refused",
  (gasPrice) => {
    expect(() => new Chain({ gasPrice })).toThrow("gasPrice must be");
  },
);

describe("without a gasPrice", () => {
  async function pay(fee, amount = 1, chain = new Chain()) {
    const [a, b] = ["a", "b"].map((name) => ({ address: chain.address(name) }));
    for (const { address } of [a, b]) await chain.mint(address, [usd(1_000)]);
    return chain.signAndBroadcast(a.address, [send(a, b, amount)], fee);
  }

  test("a multiplier that is too low even for a node without fees runs out of gas as it does there", async () => {
    const chain = new Chain();
    const [ours, theirs] = await (await beside(chain, "0uusd"))(1, 1);
    expect([ours.thrown, ours.sequence, theirs.code]).toEqual(["out of gas", 1, 11]);
    const [failed] = await chain.searchTx("tx.height>0");
    expect(failed).toMatchObject({ code: 11, gasWanted: theirs.gasWanted });
    expect((await pay(1)).rawLog).toContain("the multiplier 1 sets the limit");
  });

  test('any other multiplier gives what "auto" gives, with one warning if no fee could be paid', async () => {
    const warn = jest.spyOn(process, "emitWarning").mockImplementation();
    for (const amount of [1, 2_000]) {
      for (const multiplier of [1.4, 1e300])
        expect(await pay(multiplier, amount)).toEqual(await pay("auto", amount));
    }
    expect(warn).not.toHaveBeenCalled();
    const chain = new Chain();
    expect(await pay(1.1, 1, chain)).toEqual(await pay("auto"));
    await pay(1.1, 1, chain);
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/multiplier 1.1 leaves \d+ gas.*option gasPrice/)],
    ]);
  });
});
