import { askProbe, decodeSeen, deployProbes, type Step } from "../probe";

const FAR = 100_000;
const PAGE = 65_536;

test("globals and memory start afresh in every call", async () => {
  const { see } = await deployProbes();
  for (let i = 0; i < 3; i++) {
    expect(await see(["count"], ["peek", FAR], ["peek", 4], ["poke", FAR, 7], ["poke", 4, 7])).toEqual([
      "1",
      "0",
      "0",
    ]);
  }
});

test("a store across the edge of a block or at the very end of memory is undone too", async () => {
  const { see } = await deployProbes();
  const edges = [100 * 1_024 - 1, 108 * 1_024 - 2, 2 * PAGE - 4];
  await see(...edges.map((address): Step => ["poke", address, 2 ** 32 - 1]));
  expect(await see(...edges.map((address): Step => ["peek", address]))).toEqual(["0", "0", "0"]);
});

test("the host's own bookkeeping lies out of a contract's reach", async () => {
  const { run } = await deployProbes();
  for (const step of [
    ["peek", 512 * PAGE - 3],
    ["poke", 512 * PAGE, 1],
  ] as Step[]) {
    await expect(run(["grow", 510], step)).rejects.toThrow("out of bounds memory access");
  }
});

test("memory that one call grew is gone in the next, and comes back as zeros", async () => {
  const { run, see } = await deployProbes();
  expect(await see(["grow", 3], ["poke", 4 * PAGE, 7], ["pages"])).toEqual(["2", "5"]);
  expect(await see(["pages"])).toEqual(["2"]);
  await expect(run(["peek", 2 * PAGE - 3])).rejects.toThrow("out of bounds memory access");
  await expect(run(["readAt", 4 * PAGE])).rejects.toThrow("could not be dereferenced");
  expect(await see(["grow", 3], ["peek", 4 * PAGE])).toEqual(["2", "0"]);
});

test("memory grows to 512 pages and no further", async () => {
  const { see } = await deployProbes();
  expect(await see(["grow", 511], ["grow", 510], ["grow", 1], ["pages"])).toEqual([
    "4294967295",
    "2",
    "4294967295",
    "512",
  ]);
});

test("a trap leaves nothing behind", async () => {
  const { run, see } = await deployProbes();
  await expect(run(["count"], ["poke", FAR, 7], ["abort", "stop"])).rejects.toThrow("Aborted: stop");
  expect(await see(["count"], ["peek", FAR])).toEqual(["1", "0"]);
});

test("a query back into the running contract gets memory of its own, and leaves the caller's alone", async () => {
  const { probe, see } = await deployProbes();
  const inner = askProbe(probe, ["count"], ["peek", FAR], ["poke", FAR, 9]);
  const [, answer, ...after] = await see(["count"], ["poke", FAR, 7], inner, ["count"], ["peek", FAR]);
  expect(decodeSeen(JSON.parse(atob(JSON.parse(answer).ok.ok)))).toEqual(["1", "0"]);
  expect(after).toEqual(["2", "7"]);
});
