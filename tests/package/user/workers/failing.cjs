// Every test but the last fails on purpose, with an error that holds a bigint. The check runs it under jest 29's workers.
/* global test, expect */
/* eslint-disable @typescript-eslint/no-require-imports -- a user's test, with no transform */
const { Chain } = require("limitbook");

const chain = new Chain();
const owner = chain.address("owner");
const refused = () => chain.execute(owner, owner, {});

test("an uncaught error", refused);
test("an error as a cause", () => refused().catch((cause) => Promise.reject(new Error("failed", { cause }))));
test("a compared error", () => expect(refused()).rejects.toEqual({ code: 0 }));
test("gas is still a bigint", async () =>
  expect(typeof (await refused().catch((e) => e)).gasUsed).toBe("bigint"));
