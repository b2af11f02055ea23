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
