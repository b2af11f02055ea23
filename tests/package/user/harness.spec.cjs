/* global test, expect */
/* eslint-disable @typescript-eslint/no-require-imports -- a user's test, with no transform */
const { mkdtempSync, readFileSync } = require("node:fs");
const { Chain, wasmFiles } = require("limitbook");

test.each([
  ["in memory", async () => new Chain()],
  ["on disk", () => Chain.open(mkdtempSync("chain-"))],
])("a contract runs %s", async (_, open) => {
  const chain = await open();
  const owner = chain.address("owner");
  const { codeId } = await chain.upload(owner, readFileSync(wasmFiles.limitOrder), "auto");
  const { contractAddress } = await chain.instantiate(owner, codeId, {}, "book", "auto");
  expect(await chain.queryContractSmart(contractAddress, { orders: {} })).toEqual({ orders: [] });
  await chain.close();
});

test("the parts that read protobuf load too", async () => {
  const chain = new Chain();
  const owner = chain.address("owner");
  const amount = [{ denom: "uatom", amount: "1" }];
  await chain.mint(owner, amount);
  const send = {
    typeUrl: "/cosmos.bank.v1beta1.MsgSend",
    value: { fromAddress: owner, toAddress: owner, amount },
  };
  expect((await chain.sign(owner, [send], { amount: [], gas: "200000" }, "")).signatures).toHaveLength(1);
});
