import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Chain } from "../../../host/chain";
import { cw20BaseWasm } from "../../support/wasm";
import { askProbe, call, coin, deployProbes, dispatch, script, type Step, submessage } from "../probe";
import { useScratch } from "./scratch-chains";

const { newDirectory, open } = useScratch();

function start(job: object, nodeFlags: string[] = []) {
  const child = spawn(process.execPath, [...nodeFlags, join(__dirname, "child.mjs"), JSON.stringify(job)], {
    stdio: ["ignore", "pipe", "inherit"],
    timeout: 240_000,
    killSignal: "SIGKILL",
  });
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  const ended = once(child, "close").then(([code, signal]) => ({
    ending: signal ?? code,
    reports: output
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line)),
  }));
  return { child, ended, firstReport: Promise.race([once(child.stdout, "data"), ended]) };
}

/** Each transaction of the job moves one token to each of three accounts, and one coin to the token contract. */
async function setUpTransfers(chain: Chain, directory: string) {
  const sender = chain.address("sender");
  const recipients = ["a", "b", "c"].map((name) => chain.address(name));
  await chain.mint(sender, [coin(10 ** 9)]);
  const { codeId } = await chain.upload(sender, cw20BaseWasm());
  const token = {
    name: "Token",
    symbol: "TOK",
    decimals: 6,
    initial_balances: [{ address: sender, amount: String(10 ** 9) }],
  };
  const { contractAddress, height: firstHeight } = await chain.instantiate(sender, codeId, token, "token");
  const transfers = recipients.map((recipient, i) => ({
    contractAddress,
    msg: { transfer: { recipient, amount: "1" } },
    funds: i === 1 ? [coin(1)] : [],
  }));

  /** Returns how many such transactions the chain holds, having found each of them whole. */
  async function countWhole(chain: Chain) {
    const height = await chain.getHeight();
    const count = height - firstHeight;
    const tokens = async (address) =>
      Number((await chain.queryContractSmart(contractAddress, { balance: { address } })).balance);
    const coins = async (address) => Number((await chain.getBalance(address, "uusd")).amount);
    expect(await Promise.all([sender, ...recipients].map(tokens))).toEqual([
      10 ** 9 - 3 * count,
      count,
      count,
      count,
    ]);
    expect([await coins(sender), await coins(contractAddress)]).toEqual([10 ** 9 - count, count]);
    expect(await chain.searchTx(`tx.height=${height} AND tx.acc_seq='${sender}/${count + 1}'`)).toHaveLength(
      1,
    );
    return count;
  }
  return { job: { directory, sender, calls: [transfers] }, firstHeight, countWhole };
}

test("a writer killed 100 times leaves every transaction whole, and loses none that it reported", async () => {
  const directory = newDirectory();
  let chain = await open(directory);
  const { job, firstHeight, countWhole } = await setUpTransfers(chain, directory);
  for (let kill = 0; kill < 100; kill++) {
    // With no other process, LMDB starts its locks afresh; with one, it must recover the dead writer's.
    if (kill % 2) await chain.close();
    const { child, ended, firstReport } = start({ ...job, repeat: 10 ** 9 });
    await firstReport;
    // The writer is in a transaction nearly all the time; this only varies where in it the signal lands.
    await sleep(kill % 13);
    child.kill("SIGKILL");
    const { ending, reports } = await ended;
    expect(ending).toBe("SIGKILL");
    if (kill % 2) chain = await open(directory);
    expect([0, 1]).toContain(firstHeight + (await countWhole(chain)) - reports.at(-1).height);
  }
}, 900_000);

test("processes that write at once lose nothing, and a reader sees their commits", async () => {
  const directory = newDirectory();
  const chain = await open(directory);
  const { job, countWhole } = await setUpTransfers(chain, directory);
  const before = await chain.snapshot();
  const writers = [1, 2].map(() => start({ ...job, repeat: 150 }));
  await Promise.all(writers.map(({ firstReport }) => firstReport));
  const heights = [];
  while (heights.length < 50) heights.push((await chain.executeMultiple(job.sender, job.calls[0])).height);
  for (const { ending, reports } of await Promise.all(writers.map(({ ended }) => ended))) {
    expect(ending).toBe(0);
    heights.push(...reports.map(({ height }) => height));
  }
  expect([new Set(heights).size, await countWhole(chain)]).toEqual([350, 350]);
  await expect(chain.restore(before)).rejects.toThrow("another process has written");
});

test("processes that create one chain at once all open it", async () => {
  const directory = join(newDirectory(), "new");
  const endings = await Promise.all(
    [1, 2, 3, 4].map(async () => (await start({ directory, calls: [] }).ended).ending),
  );
  expect(endings).toEqual([0, 0, 0, 0]);
  expect(await (await open(directory)).getHeight()).toBe(1);
});

test("contracts that never end fail their transaction, within a cap on memory and time, and the chain goes on", async () => {
  const directory = newDirectory();
  const { chain, owner, probe, run } = await deployProbes(await open(directory));
  await run(["write", "again", JSON.stringify(script(dispatch(submessage(call(probe, ["run", "again"])))))]);
  await run([
    "write",
    "ask",
    JSON.stringify(script(askProbe(probe, ["run", "ask"]), askProbe(probe, ["run", "ask"]))),
  ]);
  const storage = await chain.dumpStorage(probe);
  const runaways: [Step, RegExp][] = [
    [["loop"], /out of gas/],
    [["recurse"], /call stack exhausted/],
    [["run", "itself"], /call stack exhausted/],
    [["growForever"], /unreachable/],
    [["writeForever", "x"], /out of gas/],
    [["run", "again"], /max call depth/],
    [["run", "ask"], /out of gas|Ran out of gas/],
  ];
  // This one recurses through the host, so that the stack ends in the middle of a write or a read.
  const itself: Step = [
    "write",
    "itself",
    JSON.stringify(script(["write", "k", "v"], ["scan", "", "", 1], ["run", "itself"])),
  ];
  const calls = [...runaways.map(([step]) => [itself, step]), [["count"]] as Step[]].map((steps) => [
    { contractAddress: probe, msg: script(...steps) },
  ]);
  const flags = ["--max-old-space-size=128", "--stack-size=200"];
  const { ending, reports } = await start({ directory, sender: owner, calls, keepGoing: true }, flags).ended;
  expect(ending).toBe(0);
  expect(reports.map(({ log }) => log)).toEqual([
    ...runaways.map(([, cause]) => expect.stringMatching(cause)),
    undefined,
  ]);
  expect(reports.at(-1).peakMiB).toBeLessThan(512);
  expect(await chain.dumpStorage(probe)).toEqual(storage);
});
