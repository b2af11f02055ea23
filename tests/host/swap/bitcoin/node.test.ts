// A node that fails, and what is said of it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { JsonNumber } from "../../../../host/board/exact-json";
import { openBitcoinPurse } from "../../../../host/swap/bitcoin";
import { amount, feeRate } from "../../../../host/swap/bitcoin/answers";
import { NETWORKS } from "../../../../host/swap/bitcoin/networks";
import { BitcoinNode } from "../../../../host/swap/bitcoin/node";
import { Refusal, Rpc } from "../../../../host/swap/bitcoin/rpc";
import { freePort, scratch } from "../../../support/scratch";
import { rpcError, startCore } from "./core-mock";
import { MNEMONIC } from "./miner";
import { onCore } from "./on-core";
import { newSwap } from "./parties";

let core, miner;
onCore((...given) => ([core, miner] = given));

const call = (limits = {}, settings = {}) =>
  new Rpc({ ...core.settings, ...settings }).call("getblockhash", [0], limits);
const failing = (code, message) => () => {
  throw rpcError(code, message);
};

test("amounts keep every digit, also in btcd's spelling", () => {
  const read = (reader) => (text) => reader(new JsonNumber(text), "value");
  expect(["83999999.99999999", "0.29000000", "1e-8", "5.46e-06", "0"].map(read(amount))).toEqual([
    8_399_999_999_999_999n,
    29_000_000n,
    1n,
    546n,
    0n,
  ]);
  expect(["0.000012341", "-1", "0"].map(read(feeRate))).toEqual([1_235n, undefined, undefined]);
});

test.each(["utf8", "utf16le"])("a password file may be saved as Windows saves %s", async (encoding) => {
  const [user, password] = core.credentials.split(":");
  const password_file = join(scratch(), "password");
  writeFileSync(password_file, `\ufeff${password} \r\n \r\n`, encoding);
  expect(await call({}, { cookie_file: undefined, user, password_file })).toBe(NETWORKS.regtest.genesis);
});

test.each([
  ["password_file", "\n", "is empty; it must hold the password"],
  ["password_file", "rpcuser=me\nrpcpassword=hunter2\n", "has several lines; it must hold only the password"],
  ["password_file", "x".repeat(4_097), "is larger than the limit of 4,096 bytes"],
  ["cookie_file", "", "is empty; it must hold USER:PASSWORD"],
  ["cookie_file", "hunter2", "is no cookie; it must hold USER:PASSWORD"],
])("a wrong %s is named, and not sent (%#)", async (field, text, words) => {
  const path = join(scratch(), "secret");
  writeFileSync(path, text);
  core.intercept = jest.fn();
  const error = await call({}, { cookie_file: undefined, user: "me", [field]: path }).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toBe(`cannot log in to the node at ${core.settings.node}: ${path} ${words}`);
  expect(core.intercept).not.toHaveBeenCalled();
});

test.each([
  [401, "", "refuses the user and password (HTTP 401)"],
  [403, "", "forbids this call (HTTP 403); check its rpcallowip and rpcwhitelist"],
  [503, "Work queue depth exceeded", "is too busy, or is shutting down (HTTP 503)"],
  [404, "<html>", "answers getblockhash with HTTP 404 and no JSON-RPC result"],
  [200, "{}", "answers getblockhash with HTTP 200 and no JSON-RPC result"],
  [
    500,
    '{"error":{"code":-28,"message":"Loading block index…"}}',
    'is still starting: "Loading block index…"',
  ],
  [200, '{"error":{"code":-1,"message":"\\u001b[2J"}}', 'refuses getblockhash: "\\u001b[2J" (code -1)'],
])("HTTP %i with %j is said in words", async (status, body, words) => {
  core.intercept = (_method, _params, response) => response.writeHead(status).end(body);
  await expect(call()).rejects.toThrow(`the node at ${core.settings.node} ${words}`);
});

test("a node of another kind is called that", async () => {
  const body = '{"error":{"code":-32601,"message":"Method not found"}}';
  core.intercept = (_method, _params, response) => response.end(body);
  await expect(new BitcoinNode(core.settings).tip()).rejects.toThrow("is no Bitcoin node");
});

test("an answer that is late or too long is given up on", async () => {
  await expect(call({ maxBytes: 10 })).rejects.toThrow("it is longer than 10 bytes");
  core.intercept = () => true;
  await expect(call({ timeoutMs: 20 })).rejects.toThrow("nothing came within 0.02 s");
});

test("a new cookie is read, and a node that is not there has certainly done nothing", async () => {
  const rpc = new Rpc(core.settings);
  const genesis = await rpc.call("getblockhash", [0]);
  core.newCookie();
  expect(await rpc.call("getblockhash", [0])).toBe(genesis);
  const node = `http://127.0.0.1:${await freePort()}`;
  const error = await call({}, { node: `${node}/token` }).catch((thrown) => thrown);
  expect([error instanceof Refusal, error.message]).toEqual([
    true,
    `cannot reach the node at ${node}: ECONNREFUSED`,
  ]);
});

test("a node that changes its network during a swap is asked nothing more", async () => {
  const { payer } = await newSwap(miner);
  await payer.leg.inspect();
  core.methods.getblockhash = () => "000000000019d6689c085ae165831e934ff763ae46a2a6c172b3f1b60a8ce26f";
  core.calls = [];
  await expect(payer.leg.lock(0)).rejects.toThrow("is on mainnet, not on regtest");
  expect(core.calls).toHaveLength(1);
});

test("on mainnet a syncing node and Bitcoin Cash are refused, and btcd needs scan_from", async () => {
  const main = await startCore("mainnet");
  try {
    const purse = await openBitcoinPurse(main.settings, { mnemonic: MNEMONIC });
    await expect(purse.clock()).rejects.toThrow("is still syncing: it has 0 blocks");
    const info = { ...main.methods.getblockchaininfo(), blocks: 800_000, headers: 900_000 };
    main.methods.getblockchaininfo = () => ({ ...info, initialblockdownload: true });
    await expect(purse.clock()).rejects.toThrow("is still syncing: it has 800000 of 900000 blocks");
    main.methods.getblockchaininfo = () => info;
    const { genesis, checkpoint } = NETWORKS.mainnet;
    main.methods.getblockhash = (height) => (height === 0 ? genesis : "11".repeat(32));
    await expect(purse.clock()).rejects.toThrow("is on a chain that has split from Bitcoin");
    main.methods.getblockhash = (height) => (height === 0 ? genesis : checkpoint.hash);
    delete main.methods.scantxoutset;
    await expect(purse.requireCanPay(100_000n)).rejects.toThrow("has no scantxoutset; set scan_from");
  } finally {
    await main.stop();
  }
});

test("a broadcast with no answer may have passed, and one that is refused has not", async () => {
  const { payer, payee, secret } = await newSwap(miner);
  const { sendrawtransaction } = core.methods;
  core.intercept = (method, params, response) =>
    method === "sendrawtransaction" && sendrawtransaction(...params) && response.destroy();
  expect(await payer.leg.lock(0)).toMatch(/^may have sent the funding .*: no answer to sendrawtransaction/);
  core.intercept = undefined;
  await miner.mine();
  core.methods.sendrawtransaction = failing(-26, "too-long-mempool-chain");
  await expect(payee.leg.redeem(secret, 0)).rejects.toThrow("too-long-mempool-chain");
});

test("the secret goes to the node in a broadcast alone, and a wrong one not at all", async () => {
  const { payee, secret, locked } = await newSwap(miner);
  await locked();
  await expect(payee.leg.redeem("00".repeat(32), 0)).rejects.toThrow(
    "the secret does not have the lock's hash",
  );
  await payee.leg.redeem(secret, 0);
  const telling = core.calls.filter(({ params }) => JSON.stringify(params).includes(secret));
  expect(telling.map(({ method }) => method)).toEqual(["sendrawtransaction"]);
});

test("without gettxspendingprevout the mempool is searched, and each transaction is read once", async () => {
  const { payer, coins, secret, locked, redeemOf, refundOf, plainSpendOf, deadline } = await newSwap(miner, {
    funds: [20_000_000n, 50_000n],
  });
  const coin = await locked();
  await miner.reach(deadline + 1);
  delete core.methods.gettxspendingprevout;
  const bystander = await miner.call("sendrawtransaction", plainSpendOf(coins[1], 1_000n));
  await miner.call("sendrawtransaction", refundOf(coin, 1_000n));
  expect(await payer.leg.findSecret()).toBeUndefined();
  await miner.call("sendrawtransaction", redeemOf(coin, 2_000n));
  expect(await payer.leg.findSecret()).toBe(secret);
  expect(core.calls.filter(({ params }) => params[0] === bystander)).toHaveLength(1);
});
