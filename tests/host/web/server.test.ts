import { existsSync, readdirSync, rmSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { Chain } from "../../../host/chain";
import { LimitOrderClient } from "../../../host/client/limit-order-client";
import { serveChain } from "../../../host/node";
import { MAX_BODY_BYTES } from "../../../host/web/http";
import { Labels } from "../../../host/web/labels";
import { Pulse } from "../../../host/web/pulse";
import { Currencies } from "../../../host/market/currencies";
import { forwardTo, startGateway } from "../../support/gateway";
import { scratch } from "../../support/scratch";
import { commandLine } from "../cli/command-line";
import { USD } from "../market/fixtures";
import { ATOM_USD, startUi, until } from "./ui";

const cli = commandLine();
let ui;

beforeAll(async () => (ui = await startUi(["--home", cli.home])));

/** Unlike `fetch`, it sends any header and unpacks nothing. */
const raw = (url, { body = undefined, ...options } = {}) =>
  new Promise((resolve, reject) => {
    const onAnswer = async (answer) =>
      resolve({ status: answer.statusCode, headers: answer.headers, body: await buffer(answer) });
    request(url, options, onAnswer).on("error", reject).end(body);
  });
const post = (url, json, headers = {}) =>
  raw(url, {
    method: "POST",
    body: JSON.stringify(json),
    headers: { "content-type": "application/json", ...headers },
  });

test("the first line is the address on loopback, and a new home has markets to start in", async () => {
  expect(ui.firstLine).toMatch(/^\{"url":"http:\/\/127\.0\.0\.1:\d+"\}$/);
  const markets = await ui.ask("markets");
  expect(markets.map(({ market }) => market.base.symbol)).toEqual(["ATOM", "LUX"]);
  expect(await cli.run(`ui --port ${new URL(ui.url).port}`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("the port is in use"),
  });
});

test("the first load is under 150 kB gzipped, and holds no signing code", async () => {
  const names = new Set(["", "icon.svg"]);
  let [bytes, later] = [0, []];
  for (const name of names) {
    const { status, headers, body } = await raw(`${ui.url}/${name}`, {
      headers: { "accept-encoding": "gzip" },
    });
    expect(status).toBe(200);
    bytes += body.length;
    const text = (headers["content-encoding"] ? gunzipSync(body) : body).toString();
    expect(text).not.toContain("/cosmos.tx.v1beta1");
    for (const [, isLate, file] of text.matchAll(/(import\()?"(?:\.\/)?([\w-]+-[A-Z\d]{8}\.\w+)"/g)) {
      if (isLate) later = [...later, file];
      else names.add(file);
    }
  }
  expect([...names].map((name) => name.split(".").at(-1))).toEqual(
    expect.arrayContaining(["js", "css", "woff2"]),
  );
  expect(later).toEqual([expect.stringMatching(/^trader-/)]);
  expect(bytes).toBeLessThan(150_000);
});

test("the page has a strict policy, and the notices of what it holds", async () => {
  const policy = (await raw(ui.url)).headers["content-security-policy"];
  expect(policy).toMatch(
    /^default-src 'none'; script-src 'self'; style-src 'self';.* frame-ancestors 'none'$/,
  );
  expect(policy).not.toMatch(/unsafe|\*|data:/);
  const notices = (await raw(`${ui.url}/licences.txt`)).body.toString();
  for (const words of ["TradingView, Inc.", "Apache License", "SIL Open Font License", "preact"])
    expect(notices).toContain(words);
});

test.each([
  ["another host's name", "/", { headers: { host: "shop.example" } }, 403],
  ["another page's request", "/app/setup", { headers: { origin: "http://localhost:1" } }, 403],
  ["another site's image", "/app/markets", { headers: { "sec-fetch-site": "cross-site" } }, 403],
  [
    "a form's body",
    "/app/faucet",
    { method: "POST", body: "{}", headers: { "content-type": "text/plain" } },
    415,
  ],
  [
    "a body past the limit",
    "/rpc",
    { method: "POST", headers: { "content-type": "application/json", "content-length": MAX_BODY_BYTES + 1 } },
    413,
  ],
  ["a file beside the page's", "/server.js", {}, 404],
  ["a write to the market data", "/api/pairs", { method: "POST" }, 404],
  ["a market of one asset", "/app/market?market=coin:uusd,coin:uusd", {}, 400],
  ["an address that is none", "/app/account?address=nobody", {}, 400],
])("%s is refused", async (_what, path, options, status) => {
  const answer = await raw(ui.url + path, options);
  expect([answer.status, JSON.parse(answer.body)]).toEqual([status, { error: expect.any(String) }]);
});

test("what the command does beside it shows: trades, their export, new symbols and the time", async () => {
  await cli.each(
    "sell 10 ATOM at 10.25 USD --expires 2h",
    "buy 4 ATOM at 10.25 USD --from taker",
    "asset add OSMO uosmo --decimals 6",
  );
  const { address } = await cli.json("fund maker");
  await until(async () => (await ui.ask("status")).tradeCount === 1);
  expect(await ui.ask(`market?market=${ATOM_USD}`)).toMatchObject({
    last: "10.25",
    day: { baseVolume: 4_000_000n },
  });
  expect((await ui.ask(`trades?address=${address}`)).rows).toMatchObject([
    { side: "sell", total: 41_000_000n },
  ]);
  expect((await raw(`${ui.url}/app/trades.csv?address=${address}`)).body.toString()).toContain(
    ",ATOM,USD,sell,10.25,4,41,",
  );
  const exportOf = (year) => raw(`${ui.url}/app/trades.csv?address=${address}&year=${year}`);
  const year = new Date((await ui.ask(`trades?address=${address}`)).rows[0].timeMs).getUTCFullYear();
  const years = await Promise.all([year - 1, year, year + 1].map(exportOf));
  expect(years.map(({ body }) => body.includes(",ATOM,USD,"))).toEqual([false, true, false]);
  expect((await exportOf("last")).status).toBe(400);
  expect(JSON.parse((await raw(`${ui.url}/api/tickers`)).body)).toMatchObject([
    { ticker_id: "ATOM_USD", base_volume: "4" },
  ]);

  await cli.each("sell 2 LUX at 1 USD", "buy 1 LUX at 1 USD --from taker", "buy 1 LUX at 1 USD --from taker");
  await until(async () => (await ui.ask("status")).tradeCount === 3);
  expect((await ui.ask("markets")).map(({ market }) => market.base.symbol)).toEqual(["ATOM", "LUX", "OSMO"]);

  await cli.text("advance 25h");
  await until(async () => (await ui.ask("status")) && !(await ui.ask(`market?market=${ATOM_USD}`)).day);
  expect((await ui.ask(`account?address=${address}`)).orders).toMatchObject([{ status: "expired" }]);
});

test("with a node it has no faucet, passes on only what signing takes, and keeps the node's key to itself", async () => {
  const chain = new Chain();
  const { address } = await LimitOrderClient.deploy(chain, chain.address("maker"));
  const node = await serveChain(chain, { port: 0 });
  try {
    const gateway = await startGateway(forwardTo(node.rpc));
    const env = { ...process.env, LIMITBOOK_MNEMONIC: "not a mnemonic, so reading it would fail" };
    const args = ["--home", scratch(), "--node", `${gateway.url}/provider-key`, "--contract", address];
    const page = await startUi([...args, "--gas-price", "0.025uusd"], { env });
    const rpc = (method, params = {}) => post(`${page.url}/rpc`, { id: 1, method, params });
    expect((await post(`${page.url}/app/faucet`, { address })).status).toBe(404);
    const refused = [
      rpc("net_info"),
      rpc("tx_search", { query: "tx.height>0" }),
      rpc("abci_query", { path: "/store/acc/key" }),
    ];
    expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([403, 403, 403]);
    const told = [await rpc("status"), await raw(`${page.url}/app/setup`)];

    gateway.use(({ client }) => ({ error: { message: `Method not found at ${client}` } }));
    await until(async () => (await page.ask("status")).node === "lost");
    told.push(await rpc("status"));
    for (const path of ["app/status", `app/market?market=${ATOM_USD}`, "api/tickers"])
      told.push(await raw(`${page.url}/${path}`));
    expect(told.map(({ status }) => status)).toEqual([200, 200, 200, 200, 503, 503]);
    expect(told.map(({ body }) => body).join()).not.toMatch(
      new RegExp(`provider-key|${gateway.url}|${new URL(node.rpc).host}`),
    );
    expect(await page.stop()).toBe(0);
  } finally {
    await node.close();
  }
});

test("a node is stalled while it makes no block, and lost while it does not answer", async () => {
  let [nowMs, height] = [1_000_000, async () => 5];
  const clock = jest.spyOn(Date, "now").mockImplementation(() => nowMs);
  const chain = {
    getHeight: () => height(),
    getBlock: async () => ({ header: { time: new Date(990_000).toISOString() } }),
  };
  const history = { status: {}, catchUp: async () => ({ warnings: [] }) };
  const pulse = new Pulse({ mode: "node", chain, history }, { answerMs: 20, blockMs: 30_000 });
  const after = async (ms, getHeight = height) => (
    ([nowMs, height] = [nowMs + ms, getHeight]),
    (await pulse.status()).node
  );
  const states = [await after(0), await after(20_000), await after(1), await after(1, async () => 6)];
  states.push(
    await after(1, () => Promise.reject(new Error("down"))),
    await after(1, () => new Promise(() => {})),
  );
  clock.mockRestore();
  expect(states).toEqual(["live", "live", "stalled", "live", "lost", "lost"]);
});

test("no asset can take another's label", async () => {
  const claims = { wasm1aaaaaa: "USD", wasm1bbaaaaaa: "usd", wasm1cccccc: "\u202eDSU", wasm1dddddd: "UЅD" };
  const chain = { queryContractSmart: async (token) => ({ symbol: claims[token], decimals: 6 }) };
  const listed = ["ibc/1", "ibc/2"].map((denom) => ({ symbol: "USDC", info: { denom }, decimals: 6 }));
  const labels = new Labels(
    chain,
    new Currencies(chain, { currencies: () => [USD], listed, pairs: () => [] }),
  );
  const denoms = [
    "uusd",
    "usd",
    "USDC",
    "ibc/1",
    "token:wasm1bbaaaaaa",
    "factory/wasm1aaa/x/fake-USD",
    "factory/wasm1bbb/x/fake-USD",
  ];
  const found = [];
  for (const info of [
    ...denoms.map((denom) => ({ denom })),
    ...Object.keys(claims).map((token) => ({ token })),
  ])
    found.push(await labels.of(info));
  expect(found.map(({ symbol }) => symbol)).toEqual([
    ...["USD", "coin:usd", "coin:USDC", "ibc/1", "coin:token:wasm1bbaaaaaa"],
    ...["factory/wa…fake-USD", "coin:factory/wasm1bbb/x/fake-USD"],
    ...["USD (…aaaaaa)", "token:wasm1bbaaaaaa", "?DSU (…cccccc)", "U?D (…dddddd)"],
  ]);
  expect(found.filter(({ isNamed }) => isNamed)).toEqual([found[0]]);
});

describe("the demo", () => {
  test("has days of trades up to now, a book, and a keeper at work, and leaves no file behind", async () => {
    const [cwd, temporary] = [scratch(), scratch()];
    const demo = await startUi(["--demo"], { cwd, env: { ...process.env, TMPDIR: temporary } });
    expect((await demo.ask("setup")).mode).toBe("demo");
    const before = Date.now();
    const { nowMs } = await demo.ask("status");
    expect([nowMs >= before, nowMs <= Date.now() + 100]).toEqual([true, true]);
    const hours = await demo.ask(`bars?market=${ATOM_USD}&minutes=60`);
    expect(hours.length).toBeGreaterThanOrEqual(72);
    expect(Math.round((nowMs - hours[0].startMs) / 86_400_000)).toBe(3);
    expect(hours.at(-1).startMs).toBeLessThanOrEqual(Date.now());
    const { bids, asks } = await until(async () => {
      const snapshot = await demo.ask(`market?market=${ATOM_USD}`);
      return snapshot.trades.some(({ isKeeper }) => isKeeper) && snapshot;
    });
    expect(Math.min(bids.length, asks.length)).toBeGreaterThan(3);
    expect(await demo.stop()).toBe(0);
    expect([readdirSync(cwd), readdirSync(temporary)]).toEqual([[], []]);
  });

  test("refuses a chain or a book of the user's", async () => {
    const { run, home } = commandLine();
    expect((await run("ui --demo --contract wasm1x")).stderr).toContain("cannot go with --contract");
    expect(existsSync(join(home, "chain"))).toBe(false);
  });
});

test("an order that a new price closed is not listed at its old one", async () => {
  const { home, each, json } = commandLine();
  await each("buy 5 ATOM at 10 USD --from taker", "sell 1 ATOM at 20 USD", "update 2 at 9");
  const { address } = await json("fund maker");
  const { ask, stop } = await startUi(["--home", home]);
  await until(async () => (await ask("status")).tradeCount === 1);
  expect((await ask(`closed?address=${address}`)).rows).toMatchObject([{ id: 2, price: "", how: "filled" }]);
  await stop();
});

test("an account's trades have its own price, and nothing is served of a home that was removed", async () => {
  const { home, each, json } = commandLine();
  await each(
    "buy 3 ATOM at 12 USD --from keeper",
    "sell 2 ATOM at 11.5 USD --execution rest",
    "match ATOM/USD",
  );
  const { address } = await json("fund maker");
  const { url, ask } = await startUi(["--home", home]);
  await until(async () => (await ask("status")).tradeCount === 1);
  expect((await ask(`trades?address=${address}`)).rows).toMatchObject([
    { price: "11.5", total: 23_000_000n },
  ]);
  rmSync(home, { recursive: true });
  for (const lines of [[], ["sell 1 ATOM at 5 USD"]]) {
    await each(...lines);
    for (const path of [
      "api/historical_trades?ticker_id=ATOM_USD",
      "app/markets",
      `app/trades.csv?address=${address}`,
    ])
      expect((await raw(`${url}/${path}`)).status).toBe(503);
    expect((await post(`${url}/rpc`, { jsonrpc: "2.0", id: 1, method: "status" })).status).toBe(503);
    expect(await ask("status")).toMatchObject({
      node: "lost",
      historyNotes: [expect.stringContaining("removed or replaced")],
    });
  }
});
