// The parties as real processes, on two chains on disk.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { launch, limitbook } from "../board/command";
import { homes } from "./homes";
import { killedAtEachNews } from "./lives";

const home = homes();
const { holdings } = home;
const start = (role) => launch(home.partyArgs(role));

test("both are killed at each new thing that they say, and still trade once", async () => {
  const deathsOf = (role) =>
    killedAtEachNews((variables) => launch(home.partyArgs(role), undefined, variables));
  const deaths = await Promise.all([deathsOf("maker"), deathsOf("taker")]);
  expect(deaths).toEqual([
    expect.arrayContaining(["the taker's lock is right", "the taker revealed the secret"]),
    expect.arrayContaining(["the maker's lock is right", "redeemed the maker's lock"]),
  ]);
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
  home.configure("maker", { poll_ms: 60_000 });
  const maker = start("maker");
  await maker.says(/waiting for a taker/);
  const taker = start("taker");
  await taker.says(/^locked/m);
  maker.child.kill();
  expect(await maker.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("stopped during a swap; run the same command again"),
  });
  home.configure("maker");
  return taker;
}

test("a taker whose maker is gone is refunded, and its record serves one process at a time", async () => {
  const taker = await lockWithMakerGone();
  expect((await start("taker").ended).stderr).toContain(`is in use by process ${taker.child.pid}`);
  expect((await limitbook("atomic-swap", "status", home.path("taker.json"))).stdout).toContain(
    `It is running as process ${taker.child.pid}.`,
  );
  await home.btc.advanceTime(4_200);
  expect(await taker.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no swap: 100000000sat on limitbook-1 was refunded"),
  });
  expect([await holdings("taker"), home.record("taker").stage]).toEqual([["0", "100000000"], "refunded"]);
});

test("a maker finishes its swap though its port has been taken meanwhile", async () => {
  const taker = await lockWithMakerGone();
  const squatter = createServer().listen(home.port, "127.0.0.1");
  await once(squatter, "listening");
  const results = await Promise.all([start("maker").ended, taker.ended]).finally(() => squatter.close());
  expect(results.map(({ code }) => code)).toEqual([0, 0]);
});

test("a taker that starts before the maker listens waits for it, past a .pid file whose id another process has", async () => {
  // The first as an earlier release wrote it.
  writeFileSync(home.path("taker.record.json.pid"), String(process.pid));
  writeFileSync(home.path("maker.record.json.pid"), `${process.pid}\n`);
  const taker = start("taker");
  await taker.says(/nobody answers at 127.0.0.1:\d+ yet/);
  const results = await Promise.all([start("maker").ended, taker.ended]);
  expect(results.map(({ code }) => code)).toEqual([0, 0]);
});

test("the .pid file of a running party of an earlier release still holds its record", async () => {
  const maker = start("maker");
  await maker.says(/waiting for a taker/);
  writeFileSync(home.path("maker.record.json.pid"), String(maker.child.pid));
  expect((await start("maker").ended).stderr).toContain(`is in use by process ${maker.child.pid}`);
  maker.child.kill();
});
