import fc from "fast-check";
import { Tree } from "../../../../host/chain/store/tree";
import { runs } from "../../../support/random";

test("keys that are read again and again stay right through writes, splits, deletes and forks", () => {
  // "a" and "A" share the place where the tree notes its last search.
  const WATCHED = ["", "A", "a50", "b50"];
  const key = fc.oneof(
    fc.constantFrom(...WATCHED),
    fc.tuple(fc.constantFrom("a", "b"), fc.nat(99)).map((parts) => parts.join("")),
  );
  const step = fc.tuple(fc.constantFrom("set", "set", "set", "delete", "fork"), key, fc.nat());
  const property = fc.property(fc.array(step, { maxLength: 300, size: "max" }), (steps) => {
    const branches = [{ tree: new Tree<number>(), model: new Map() }];
    steps.forEach(([action, key, choice], value) => {
      const { tree, model } = branches[choice % branches.length];
      if (action === "fork") branches[1] = { tree: tree.fork(), model: new Map(model) };
      else {
        expect(action === "set" ? tree.set(key, value) : tree.delete(key)).toBe(model.get(key));
        model[action](key, value);
      }
      for (const { tree, model } of branches)
        expect(WATCHED.map((key) => tree.get(key))).toEqual(WATCHED.map((key) => model.get(key)));
    });
  });
  fc.assert(property, runs(100));
});
