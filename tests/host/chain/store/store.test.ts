import fc from "fast-check";
import { DiskStore } from "../../../../host/chain/store/disk-store";
import { MemoryStore } from "../../../../host/chain/store/memory-store";
import { entries, type Store } from "../../../../host/chain/store/store";
import { runs } from "../../../support/random";
import { useScratch } from "../scratch-chains";

const { newDirectory } = useScratch();

/** Many keys, so that tree nodes split and empty; and some around the length at which LMDB keys are cut. */
const key = fc
  .tuple(
    fc.constantFrom(0, 0, 0, 0, 997, 998, 3_000),
    fc.string({ unit: fc.constantFrom(..."\0\x01abc\xfe\xff"), maxLength: 4 }),
  )
  .map(([padding, tail]) => `k${"b".repeat(padding)}${tail}`);
const change = fc.oneof(
  fc.record({
    set: fc.array(key, { maxLength: 150, size: "max" }),
    value: fc.constantFrom("", "v", '"\n\xff'),
  }),
  fc.record({ clear: fc.tuple(key, key) }),
  fc.record({ seek: fc.tuple(key, key, fc.boolean()) }),
  fc.record({ save: fc.constant(true) }),
  fc.record({ freeze: fc.constant(true) }),
  fc.record({ rollBack: fc.nat() }),
);
const transactions = fc.array(
  fc.tuple(fc.array(change, { maxLength: 12 }), fc.constantFrom("keep", "keep", "throw", "read")),
);

const sorted = (model: Map<string, string>) =>
  [...model.keys()].sort().map((key) => ({ key, value: model.get(key) }));

function apply(store: Store, model: Map<string, string>, changes) {
  const saved = [];
  const views = [];
  for (const { set, value, clear, seek, save, freeze, rollBack } of changes) {
    const between = ([start, end]: string[]) => sorted(model).filter(({ key }) => key >= start && key < end);
    for (const key of set ?? []) {
      expect(store.get(key)).toBe(model.get(key));
      store.set(key, value);
      model.set(key, value);
    }
    for (const key of clear ? [clear[0], ...between(clear).map(({ key }) => key)] : []) {
      store.delete(key);
      model.delete(key);
    }
    if (seek) expect(store.seek(seek[0], seek[1], seek[2])).toEqual(between(seek).at(seek[2] ? -1 : 0));
    if (save) saved.push({ restore: store.savepoint(), model: new Map(model) });
    if (freeze) views.push({ frozen: store.freeze(), model: new Map(model) });
    const target = saved[rollBack % saved.length];
    if (target) saved.length = saved.indexOf(target) + 1;
    target?.restore();
    model = new Map(target?.model ?? model);
  }
  for (const { frozen, model } of views) expect([...entries(frozen, "k")]).toEqual(sorted(model));
  return model;
}

test.each<[string, () => Store]>([
  ["the memory store", () => new MemoryStore()],
  ["the disk store", () => new DiskStore(newDirectory())],
])("%s behaves as a sorted map through savepoints, failures and snapshots", async (_, create) => {
  const property = fc.asyncProperty(transactions, async (script) => {
    const store = create();
    let model = new Map<string, string>();
    const expectModel = () => expect(store.read(() => [...entries(store, "k")])).toEqual(sorted(model));
    const snapshots = [];
    for (const [changes, ending] of script) {
      snapshots.push({ restore: store.snapshot(), model });
      const work = () => apply(store, new Map(model), changes);
      const fail = () => {
        work();
        throw new Error("on purpose");
      };
      if (ending === "keep") model = store.write(work);
      else if (ending === "read") store.read(work);
      else expect(() => store.write(fail)).toThrow("on purpose");
      expectModel();
    }
    for (const snapshot of [...snapshots.slice(0, 2), ...snapshots.slice(-2)]) {
      snapshot.restore();
      model = snapshot.model;
      expectModel();
    }
    await store.close();
  });
  await fc.assert(property, runs(25));
});

test("a tree of several levels keeps its order while it fills and empties", () => {
  const store = new MemoryStore();
  const keys = Array.from({ length: 20_011 }, (_, i) => `k${(i * 7_919) % 20_011}`);
  const listed = () => Array.from(entries(store, "k"), ({ key }) => key).join();
  for (const key of keys) store.set(key, key);
  const full = store.snapshot();
  for (const key of keys.slice(100)) store.delete(key);
  expect(listed()).toBe(keys.slice(0, 100).sort().join());
  expect(store.seek("k", "l", true).key).toBe(keys.slice(0, 100).sort().at(-1));
  for (const key of keys) store.delete(key);
  store.set("k", "again");
  expect(listed()).toBe("k");
  full();
  expect(listed()).toBe(keys.sort().join());
});
