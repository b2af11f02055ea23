import { deployProbes, script, type Step } from "../probe";
import { CRYPTO_CASES } from "./crypto-cases";

let probes: Awaited<ReturnType<typeof deployProbes>>;
beforeEach(async () => void (probes = await deployProbes()));

const letters: Step[] = ["a", "b", "c"].map((key) => ["write", key, key.toUpperCase()]);

test("storage reads what was written, an empty value too, until it is removed", async () => {
  const steps: Step[] = [
    ["read", "k"],
    ["write", "k", ""],
    ["read", "k"],
    ["remove", "k"],
    ["read", "k"],
  ];
  expect(await probes.see(...steps)).toEqual([null, "", null]);
});

test("iterators count from 0, include their start, exclude their end and finish cleanly", async () => {
  const ascending: Step[] = [
    ["scan", "a", "c", 1],
    ["next", 0],
    ["nextValue", 0],
    ["next", 0],
  ];
  const descending: Step[] = [
    ["scan", "b", "", 2],
    ["nextKey", 1],
    ["nextKey", 1],
    ["nextKey", 1],
  ];
  expect(await probes.see(...letters, ...ascending, ...descending)).toEqual([
    ...["0", "a\0\0\0\x01A\0\0\0\x01", "B", "\0".repeat(8)],
    ...["1", "c", "b", null],
  ]);
});

test("an open iterator does not see later writes", async () => {
  const changes: Step[] = [
    ["remove", "b"],
    ["write", "bb", "new"],
    ["write", "c", "new"],
  ];
  const seen = await probes.see(
    ...letters,
    ["scan", "", "", 1],
    ...changes,
    ...Array(4).fill(["nextValue", 0]),
  );
  expect(seen).toEqual(["0", "A", "B", "C", null]);
});

test("one contract's iterator never reaches another's keys", async () => {
  const { chain, owner, other, see } = probes;
  await chain.execute(owner, other, script(["write", "\0", "other"]));
  expect(await see(["scan", "", "", 2], ["nextKey", 0])).toEqual(["0", null]);
});

test.each<[string, number, ...Step[]]>([
  ["a write", 2_000 + 30 * (33 + 2 + 3), ["write", "kk", "vvv"]],
  ["a read", 1_000 + 3 * (33 + 1 + 1), ["read", "a"]],
  ["a miss", 1_000 + 3 * (33 + 1), ["read", "z"]],
  ["a removal", 1_000, ["remove", "a"]],
  ["an empty scan", 30, ["scan", "x", "z", 1], ["next", 0]],
  [
    "a scan, whose first entry is paid twice",
    3 * (30 + 3 * 35),
    ["scan", "b", "", 1],
    ...Array(3).fill(["next", 0]),
  ],
])("%s costs %i", async (_, gas, ...steps) => {
  await probes.run(...letters);
  expect((await probes.run(...steps)).trace[0].contractGas.storage).toBe(gas);
});

test("addresses are validated and converted", async () => {
  const { owner, see } = probes;
  const [valid, capitals, damaged, empty, bytes] = await see(
    ["validate", owner],
    ["validate", owner.toUpperCase()],
    ["validate", `${owner.slice(0, -1)}q`],
    ["validate", ""],
    ["canonicalize", owner.toUpperCase(), Buffer.alloc(64)],
  );
  expect([valid, capitals, empty]).toEqual([null, "address not normalized", "Input is empty"]);
  expect(damaged).toMatch(`decoding bech32 failed: invalid checksum (expected ${owner.slice(-6)} got`);
  const humanize = (raw: string): Step => ["humanize", Buffer.from(raw, "latin1"), Buffer.alloc(90)];
  expect(await see(humanize(bytes), humanize("short"))).toEqual([owner, "invalid address"]);
});

test.each(CRYPTO_CASES)("%s", async (_, step, expected) => {
  expect(await probes.see(step)).toEqual([expected]);
});

test.each<[string, Step]>([
  ["Key too big. Tried to write 65537 bytes", ["write", Buffer.alloc(65_537), "v"]],
  ["Value too big. Tried to write 131073 bytes", ["write", "k", Buffer.alloc(131_073)]],
  ["the key is empty", ["write", "", "v"]],
  ["Iterator with ID 3 does not exist", ["next", 3]],
  ["invalid value for iteration order: 0", ["scan", "", "", 0]],
  ["Region too small. Got 4, required 43", ["humanize", Buffer.alloc(20), "tiny"]],
  ["this host does not support the import bls12_381_aggregate_g1", ["bls"]],
])("the VM ends a call with: %s", async (cause, step) => {
  await expect(probes.run(step)).rejects.toMatchObject({ code: 29, log: expect.stringContaining(cause) });
});

test("a query cannot write", async () => {
  for (const step of [
    ["write", "k", "v"],
    ["remove", "k"],
  ] as Step[]) {
    await expect(probes.chain.queryContractSmart(probes.probe, script(step))).rejects.toThrow(
      "Must not call a writing",
    );
  }
});
