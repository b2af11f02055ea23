// Whole transactions: several messages, fees, gas limits, refusals before a block, and simulation.
import { coin, probeWasm, refuse, script } from "../host/probe";
import { cw20BaseWasm } from "../support/wasm";
import { FEE, TwinChains } from "./twin-chains";

let twins: TwinChains;
let owner: string, stranger: string, probe: string, other: string;

beforeAll(async () => {
  twins = await TwinChains.start();
  [owner, stranger] = twins.addresses;
  const codeId = await twins.upload(owner, probeWasm());
  probe = await twins.instantiate(owner, codeId, "");
  other = await twins.instantiate(owner, codeId, "");
});
afterAll(() => twins?.stop());

test("code is set up at a discount from its second use in a transaction", async () => {
  const calls = [probe, other, probe].map((contractAddress) => ({ contractAddress, msg: "" }));
  const { trace } = await twins.send(owner, (client) => client.executeMultiple(owner, calls, FEE, "a memo"));
  expect(trace[0].gasUsed - trace[2].gasUsed).toBe(58_000);
});

test("a failing second message undoes the first", async () => {
  const calls = [
    { contractAddress: probe, msg: "", funds: [coin(5)] },
    { contractAddress: other, msg: script(refuse("no")) },
  ];
  expect((await twins.send(owner, (client) => client.executeMultiple(owner, calls, FEE))).code).toBe(5);
});

test("a transaction runs out of gas at the same place", async () => {
  for (const gas of ["30000", "70000", "125000"]) {
    const send = (client) =>
      client.execute(owner, probe, script(["write", "k", "v"], ["loop"]), { ...FEE, gas });
    expect((await twins.send(owner, send)).code).toBe(11);
  }
  expect((await twins.execute(owner, probe, script(["loop"]))).code).toBe(11);
});

test("bank transactions, fees and refusals before a block are the same", async () => {
  const send = async (recipient: string, coins, fee = FEE, memo = "") => {
    const value = { fromAddress: stranger, toAddress: recipient, amount: coins };
    const message = { typeUrl: "/cosmos.bank.v1beta1.MsgSend", value };
    return (await twins.send(stranger, (client) => client.signAndBroadcast(stranger, [message], fee, memo)))
      .code;
  };
  expect(await send(owner, [coin(5)])).toBe(0);
  expect(
    await send(twins.watch(twins.chain.address("new")), [coin(1, "uatom"), coin(5)], { ...FEE, amount: [] }),
  ).toBe(0);
  expect(await send(owner, [coin(5), coin(1, "uatom")])).toBe(10);
  expect(await send(owner, [])).toBe(10);
  expect(await send(twins.chain.address("fee_collector"), [coin(5)])).toBe(4);
  expect(await send(owner, [coin(5)], { ...FEE, amount: [coin(10n ** 20n, "stake")] })).toBe(5);
  expect(await send(owner, [coin(5)], FEE, "m".repeat(257))).toBe(12);
  for (const funds of [
    [coin(0)],
    [coin(1), coin(1)],
    [coin(1), coin(1, "uatom")],
    [coin(1, "uatom"), coin(0)],
  ]) {
    expect((await twins.execute(owner, probe, "", funds)).code).toBe(1);
  }
});

test("simulations estimate the same gas", async () => {
  const unused = twins.addresses[2];
  const tokenCode = await twins.upload(owner, cw20BaseWasm());
  const initial_balances = [{ address: unused, amount: "9" }];
  const token = await twins.instantiate(owner, tokenCode, {
    name: "Token",
    symbol: "TOK",
    decimals: 6,
    initial_balances,
  });
  const transfer = {
    sender: unused,
    contract: token,
    msg: Buffer.from(JSON.stringify({ transfer: { recipient: owner, amount: "1" } })),
    funds: [],
  };
  await twins.simulate(unused, [{ typeUrl: "/cosmwasm.wasm.v1.MsgExecuteContract", value: transfer }]);
  const send = { fromAddress: owner, toAddress: stranger, amount: [coin(5)] };
  await twins.simulate(owner, [{ typeUrl: "/cosmos.bank.v1beta1.MsgSend", value: send }]);
  expect(await twins.query(token, { balance: { address: unused } })).toEqual({ balance: "9" });
});
