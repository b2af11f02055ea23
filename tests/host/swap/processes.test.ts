// The parties as real processes, on two chains on disk.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Chain } from "../../../host/chain";
import { jsonOf, launch } from "../board/command";
import { freePort, scratch } from "../../support/scratch";

let directory, chains, addresses, port;
const start = (role) =>
  launch(["atomic-swap", role, `${role}.json`, "--mnemonic-file", `${role}.key`], directory);
const stageOf = (role) => JSON.parse(readFileSync(join(directory, `${role}.record.json`), "utf8")).stage;
const holdings = (role) =>
  Promise.all(
    [
      ["lux", "ulux"],
      ["btc", "sat"],
    ].map(async ([name, denom]) => (await chains[name].getBalance(addresses[role], denom)).amount),
  );

beforeEach(async () => {
  directory = scratch();
  const on = (name, ...args) => jsonOf(...args, "--home", join(directory, name));
  const board = (await on("lux", "deploymarket", "LUX/BTC", "10", "LUX")).address;
  const locks = {
    maker: await on("lux", "atomic-swap", "deploy"),
    taker: await on("btc", "atomic-swap", "deploy"),
  };
  const keyOf = async (role) =>
    (await on("lux", "atomic-swap", "key", join(directory, `${role}.key`))).address;
  addresses = { maker: await keyOf("maker"), taker: await keyOf("taker") };
  port = await freePort();
  await on("lux", "addmarket", "LUX/BTC", board);
  await on("lux", "placeordertomarket", "LUX/BTC", "sell", "2", "0.5", addresses.maker, `127.0.0.1:${port}`);
  for (const role of ["maker", "taker"]) {
    const settings = {
      order: {
        trade_pair: "LUX/BTC",
        owner: addresses.maker,
        order_type: "sell",
        quantity: "2",
        price: "0.5",
      },
      board: { address: board },
      base: { home: "lux", denom: "ulux", decimals: 6 },
      quote: { home: "btc", denom: "sat", decimals: 8 },
      lock_contract: locks[role].address,
      listen: `127.0.0.1:${port}`,
      poll_ms: 50,
      hold_seconds: 600,
    };
    writeFileSync(join(directory, `${role}.json`), JSON.stringify(settings));
  }
  chains = {
    lux: await Chain.open(join(directory, "lux/chain")),
    btc: await Chain.open(join(directory, "btc/chain")),
  };
  await chains.lux.mint(addresses.maker, [{ denom: "ulux", amount: "2000000" }]);
  await chains.btc.mint(addresses.taker, [{ denom: "sat", amount: "100000000" }]);
});
afterEach(() => Promise.all(Object.values(chains).map((chain) => chain.close())));

test("both are killed at each new thing that they say, and still trade once", async () => {
  async function persist(role) {
    const said = new Set();
    for (let lives = 1; lives < 200; lives++) {
      const { child, output, ended } = start(role);
      child.on("output", () => {
        const lines = output.stderr.split("\n").filter((line) => !line.startsWith("limitbook:"));
        if (lines.some((line) => line && !said.has(line))) child.kill("SIGKILL");
        for (const line of lines) said.add(line);
      });
      if ((await ended).code === 0) return lives;
    }
    throw new Error(`the ${role} never ended: ${[...said].join("\n")}`);
  }
  const lives = await Promise.all([persist("maker"), persist("taker")]);
  expect(Math.min(...lives)).toBeGreaterThan(2);
  expect([await holdings("maker"), await holdings("taker")]).toEqual([
    ["10000000", "100000000"],
    ["2000000", "0"],
  ]);
  expect(await start("taker").ended).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Traded 100000000sat/),
    stderr: "",
  });
});

/** Leaves the maker stopped with its hold stored, and the taker running with its funds locked. */
async function lockWithMakerGone() {
  const settings = JSON.parse(readFileSync(join(directory, "maker.json"), "utf8"));
  writeFileSync(join(directory, "maker.json"), JSON.stringify({ ...settings, poll_ms: 60_000 }));
  const maker = start("maker");
  await maker.says(/waiting for a taker/);
  const taker = start("taker");
  await taker.says(/^locked/m);
  maker.child.kill();
  expect(await maker.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("stopped during a swap; run the same command again"),
  });
  writeFileSync(join(directory, "maker.json"), JSON.stringify(settings));
  return taker;
}

test("a taker whose maker is gone is refunded, and its record serves one process at a time", async () => {
  const taker = await lockWithMakerGone();
  expect((await start("taker").ended).stderr).toContain(`is in use by process ${taker.child.pid}`);
  await chains.btc.advanceTime(4_200);
  expect(await taker.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no swap: 100000000sat on limitbook-1 was refunded"),
  });
  expect([await holdings("taker"), stageOf("taker")]).toEqual([["0", "100000000"], "refunded"]);
});

test("a maker finishes its swap though its port has been taken meanwhile", async () => {
  const taker = await lockWithMakerGone();
  const squatter = createServer().listen(port, "127.0.0.1");
  await once(squatter, "listening");
  const results = await Promise.all([start("maker").ended, taker.ended]).finally(() => squatter.close());
  expect(results.map(({ code }) => code)).toEqual([0, 0]);
});
