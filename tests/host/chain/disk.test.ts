import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { ROOT } from "../../support/wasm";
import { coin, decodeSeen, deployProbes, script } from "../probe";
import { useScratch } from "./scratch-chains";

const { newDirectory, open } = useScratch();
afterEach(() => jest.restoreAllMocks());

test("a chain opens again as it was left, with its own settings", async () => {
  const directory = join(newDirectory(), "a chain.v1");
  const { chain, probe, run } = await deployProbes(
    await open(directory, { chainId: "kept-1", prefix: "juno" }),
  );
  await run(["write", "k", "v"]);
  await chain.close();
  const again = await open(directory);
  expect([await again.getChainId(), await again.getHeight()]).toEqual(["kept-1", 5]);
  expect(decodeSeen(await again.queryContractSmart(probe, script(["read", "k"])))).toEqual(["v"]);
  await expect(open(directory, { prefix: "wasm" })).rejects.toThrow("has the prefix juno, not wasm");
});

test("time follows the wall clock and any travel, in queries too, and never goes back", async () => {
  const now = jest.spyOn(Date, "now").mockReturnValue(1_900_000_000_000);
  const { chain, probe, see } = await deployProbes(await open());
  const seconds = ([env]: string[]) => Number(BigInt(JSON.parse(env).block.time) / 10n ** 9n) - 1_900_000_000;
  const inQuery = async () =>
    seconds(decodeSeen(await chain.queryContractSmart(probe, script(["context", 0]))));
  now.mockReturnValue(1_900_000_060_000);
  expect(await inQuery()).toBe(60);
  await chain.advanceTime(100);
  now.mockReturnValue(1_900_000_070_000);
  expect([await inQuery(), seconds(await see(["context", 0]))]).toEqual([170, 170]);
  now.mockReturnValue(1_800_000_000_000);
  expect([await inQuery(), seconds(await see(["context", 0]))]).toEqual([170, 170]);
});

test.each<[string, Record<string, string>, RegExp]>([
  ["someone else's files", { "notes.txt": "" }, /not a Limitbook chain: it holds "notes.txt"/],
  [
    "another program's marker",
    { "format.json": '{"format":"other","version":1}' },
    /does not name the format/,
  ],
  ["a damaged marker", { "format.json": "{" }, /does not name the format/],
  [
    "a newer format",
    { "format.json": '{"format":"limitbook-chain","version":3}' },
    /version 3.*upgrade limitbook/,
  ],
  [
    "a damaged database",
    { "format.json": '{"format":"limitbook-chain","version":1}', "chain.mdb": "x".repeat(9_000) },
    /not an LMDB file/,
  ],
])("a directory with %s is refused and left alone", async (_, files, cause) => {
  const directory = newDirectory();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(directory, name), text);
  await expect(open(directory)).rejects.toThrow(cause);
  expect(
    Object.fromEntries(
      readdirSync(directory).map((name) => [name, readFileSync(join(directory, name), "utf8")]),
    ),
  ).toEqual(files);
});

test("a file in place of the directory is refused", async () => {
  await expect(open(__filename)).rejects.toThrow("cannot be a chain's directory");
});

function unpackFixture(keptBytes = Infinity) {
  const [fixture, directory] = [join(ROOT, "tests/fixtures/chain-v1"), newDirectory()];
  const database = gunzipSync(readFileSync(join(fixture, "chain.mdb.gz")));
  copyFileSync(join(fixture, "format.json"), join(directory, "format.json"));
  writeFileSync(join(directory, "chain.mdb"), database.subarray(0, keptBytes));
  return directory;
}

test("a database that a failed copy cut short is refused", async () => {
  await expect(open(unpackFixture(20_000))).rejects.toThrow("cut short at 20000 bytes");
});

test("the stored chain of format 1 opens whole and goes on", async () => {
  const chain = await open(unpackFixture());
  const [maker, blocked] = ["maker", "blocked"].map((name) => chain.address(name));
  const probe = "wasm14hj2tavq8fpesdwxxcu44rty3hh90vhujrvcmstl4zr3txmfvw9s0phg4d";

  expect([await chain.getChainId(), await chain.getHeight()]).toEqual(["fixture-1", 15]);
  expect(await chain.getContract(probe)).toEqual({
    address: probe,
    codeId: 1,
    creator: maker,
    admin: maker,
    label: "café",
  });
  expect(await chain.getAllBalances(maker)).toEqual([coin(1_000, "uatom"), coin(983)]);
  expect(await chain.dumpStorage(probe)).toEqual([
    { key: "6b", value: "76" },
    { key: "ff".repeat(1_500), value: "" },
  ]);
  const history = await chain.searchTx("tx.height>0");
  expect(history.map(({ height, code }) => `${height}:${code}`)).toEqual(["2:0", "3:0", "4:0", "5:5"]);
  expect(history[3].rawLog).toContain("refusé");
  expect(await chain.searchTx("transfer.amount='10uusd'")).toEqual([await chain.getTx(history[2].hash)]);
  const travelled = Date.now() + 10_000;
  expect(Date.parse((await chain.getBlock()).header.time)).toBeGreaterThanOrEqual(travelled);

  await expect(chain.sendTokens(maker, blocked, [coin(1)])).rejects.toMatchObject({ code: 4 });
  const { contractAddress, events } = await chain.instantiate(maker, 1, "", "next");
  expect(events[1].attributes[0].value).toBe(`${maker}/5`);
  expect([contractAddress === probe, await chain.dumpStorage(contractAddress)]).toEqual([false, []]);
});
