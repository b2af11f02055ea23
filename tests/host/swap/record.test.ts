import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { openRecordFile } from "../../../host/swap/record";
import { referenceOf } from "../../../host/swap/terms";
import { ROOT } from "../../support/wasm";
import { scratch } from "../../support/scratch";
import { directly, newWorld, settle, TRADED } from "./world";

let world;
beforeAll(async () => {
  world = await newWorld();
});
beforeEach(() => world.reset());

function storedRecord(role, edit = (text) => text) {
  const path = join(scratch(), "record.json");
  copyFileSync(join(ROOT, `tests/fixtures/board/${role}-record-v1.json`), path);
  writeFileSync(path, edit(readFileSync(path, "utf8")));
  return openRecordFile(path);
}

test("records of format 1 resume their swap, whose locks carry the same reference as ever", async () => {
  const [maker, taker] = ["maker", "taker"].map((role) => world[role]({ store: storedRecord(role) }));
  expect(referenceOf(maker.terms)).toMatchInlineSnapshot(
    `"cc0c95f75764071fa4478ace0f16758542ac4d2b8cd226de2ea5b38e92ff5521"`,
  );
  expect(await settle(maker, taker)).toEqual(["traded", "traded"]);
  expect(await world.holdings()).toEqual(TRADED);
});

test("a record is private, and leaves no other file behind", async () => {
  const store = openRecordFile(join(scratch(), "swaps/record.json"));
  await world.taker({ store }).start(directly(world.maker()));
  store.close();
  expect(statSync(store.path).mode & 0o777).toBe(0o600);
  expect(readdirSync(dirname(store.path))).toEqual(["record.json"]);
});

test("a party that cannot store a step does not take it", async () => {
  const [maker, taker] = [world.maker(), world.taker()];
  await taker.start(directly(maker));
  await taker.step();
  const save = () => {
    throw new Error("the disk is full");
  };
  const stuck = world.maker({ store: { ...world.setup("maker").store, save } });
  for (let i = 0; i < 3; i++) await expect(stuck.step()).rejects.toThrow("the disk is full");
  expect(await world.locksOn("lux")).toEqual([]);
});

test.each([
  [
    "it has version 3, and this release reads 2; upgrade limitbook",
    (text) => text.replace('"version": 1', '"version": 3'),
  ],
  ["it does not name the format limitbook-swap", () => "{}"],
  ["invalid JSON at line", (text) => text.slice(0, 300)],
  ["the stage locking needs a secret", (text) => JSON.stringify({ ...JSON.parse(text), secret: undefined })],
  ["the stage locking needs terms", (text) => JSON.stringify({ ...JSON.parse(text), terms: undefined })],
])("a record that cannot be read is refused and kept: %s", (cause, edit) => {
  const store = storedRecord("taker", edit);
  const before = readFileSync(store.path, "utf8");
  expect(() => world.taker({ store })).toThrow(`cannot open ${store.path}: ${cause}`);
  expect(readFileSync(store.path, "utf8")).toBe(before);
});

test("a record is not resumed in another role, with another key, or on another chain", () => {
  const store = storedRecord("taker");
  expect(() => world.maker({ store })).toThrow(
    'the record of another swap: its role is "taker", not "maker"',
  );
  expect(() => world.taker({ store }, undefined, "rival")).toThrow(
    /whose terms.taker.sender is .*; the key is another$/,
  );
  const base = { chainId: "lux-2" };
  expect(() => world.taker({ store, base })).toThrow('whose terms.maker.chain_id is "lux-1", not "lux-2"');
});
