import { execFile } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gunzipSync } from "node:zlib";
import { MADE_UP, madeUpChain } from "../../../host/bench/history-chain";
import { History } from "../../../host/history";
import { KEY, Store } from "../../../host/history/store";
import { scratch } from "../../support/scratch";
import { ROOT } from "../../support/wasm";
import { contentsOf, openHistory, plain } from "./rig";

const TRADES = 12_000;
const FIXTURE = join(ROOT, "tests/fixtures/history-v1");

const index = (directory, env = {}) =>
  promisify(execFile)(process.execPath, [join(__dirname, "child.mjs"), directory, `${TRADES}`], { env });
const openMadeUp = (directory) => openHistory(madeUpChain(TRADES), MADE_UP.contract, { directory });
const fileIn = (directory) =>
  join(
    directory,
    readdirSync(directory).find((name) => name.endsWith(".mdb")),
  );

let undisturbed;
beforeAll(async () => {
  const history = await History.open({ chain: madeUpChain(TRADES), contract: MADE_UP.contract });
  await history.catchUp();
  undisturbed = JSON.stringify(contentsOf(history));
  await history.close();
}, 120_000);

test("after SIGKILL in the middle of a write, it keeps whole batches and goes on to the same result", async () => {
  const directory = scratch();
  const counts = [];
  for (const KILL_AT_WRITE of ["5000", "45000", "7"]) {
    await expect(index(directory, { KILL_AT_WRITE })).rejects.toMatchObject({ signal: "SIGKILL" });
    const history = await openMadeUp(directory);
    counts.push(history.status.tradeCount);
    expect([...history.allTrades()]).toHaveLength(counts.at(-1));
    await history.close();
  }
  expect(counts).toEqual([0, 5_005, 5_005]);
  await index(directory);
  expect(JSON.stringify(contentsOf(await openMadeUp(directory))) === undisturbed).toBe(true);
}, 240_000);

test("processes that fill one index at once, while one of them is killed, store each trade once", async () => {
  const directory = scratch();
  const [, ...results] = await Promise.all([
    index(directory, { KILL_AT_WRITE: "100" }).catch(() => {}),
    index(directory),
    index(directory),
  ]);
  for (const { stdout } of results) expect(JSON.parse(stdout)).toEqual({ tradeCount: TRADES, warnings: [] });
  expect(JSON.stringify(contentsOf(await openMadeUp(directory))) === undisturbed).toBe(true);
}, 240_000);

test("a history of format version 1 opens whole", async () => {
  const { file, chainId, contract, account, contents, ofAccount } = JSON.parse(
    readFileSync(join(FIXTURE, "expected.json"), "utf8"),
  );
  const directory = scratch();
  writeFileSync(join(directory, file), gunzipSync(readFileSync(join(FIXTURE, "history.mdb.gz"))));
  const history = await openHistory({ getChainId: async () => chainId }, contract, { directory });
  expect(contentsOf(history)).toMatchObject(contents);
  const [pair] = history.pairs();
  const lists = [
    history.trades({ account, pair }),
    history.trades({ pair, side: "buy" }),
    history.orders({ account, state: "closed" }),
  ];
  expect(plain(lists.map(({ items }) => items.map(({ id }) => id)))).toEqual(ofAccount);
});

test("a newer format and a damaged file are refused by name, and left as they are", async () => {
  const directory = scratch();
  await (await openMadeUp(directory)).close();
  const store = new Store(fileIn(directory));
  store.write(() => store.put(KEY.head, { ...store.head, version: 2 }));
  await store.close();
  await expect(openMadeUp(directory)).rejects.toThrow("format version 2, and this release reads version 1");
  writeFileSync(fileIn(directory), "something else");
  await expect(openMadeUp(directory)).rejects.toThrow("is damaged");
  expect(readFileSync(fileIn(directory), "utf8")).toBe("something else");
});
