// Every test but the last fails on purpose, with a value that holds a bigint. The check runs it under jest 29's workers.
/* global test, expect */
/* eslint-disable @typescript-eslint/no-require-imports -- a user's test, with no transform */
const { readFileSync } = require("node:fs");
const { Chain, wasmFiles } = require("limitbook");

const chain = new Chain();
const owner = chain.address("owner");
const coins = [{ denom: "uatom", amount: "1" }];
const refused = () => chain.execute(owner, owner, {});
const sent = async () => (await chain.mint(owner, coins), chain.sendTokens(owner, owner, coins));
const uploaded = () => chain.upload(owner, readFileSync(wasmFiles.limitOrder));
const created = async () => chain.instantiate(owner, (await uploaded()).codeId, {}, "book");

test("an uncaught error", refused);
test("an error as a cause", () => refused().catch((cause) => Promise.reject(new Error("failed", { cause }))));
test("a compared error", () => expect(refused()).rejects.toEqual({ code: 0 }));
test.each([
  ["sendTokens", sent],
  ["upload", uploaded],
  ["instantiate", created],
  ["getTx", async () => chain.getTx((await sent()).transactionHash)],
  ["searchTx", () => chain.searchTx("tx.height>0")],
  ["getAccount", () => chain.getAccount(owner)],
  ["getSequence", () => chain.getSequence(owner)],
  ["queryWithGas", async () => chain.queryWithGas((await created()).contractAddress, { orders: {} })],
])("the result of %s", async (_, call) => expect(await call()).toEqual({}));
test("gas is still a bigint", async () =>
  expect(typeof (await refused().catch((e) => e)).gasUsed).toBe("bigint"));
