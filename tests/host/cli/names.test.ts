import { appendFileSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { Names } from "../../../host/cli/names";
import { knownBook } from "../../../host/cli/order-book";
import { scratch } from "../../support/scratch";

function storedHome(addedLine = "") {
  const home = scratch();
  copyFileSync(join(__dirname, "../../fixtures/names-format-1.jsonl"), join(home, "names.jsonl"));
  appendFileSync(join(home, "names.jsonl"), addedLine);
  return home;
}

test("stored names of format 1 open whole, each chain's apart", () => {
  const [embedded, node] = ["embedded", "node testing"].map((chain) => new Names(storedHome(), chain));
  expect(embedded.list("account")).toEqual([{ name: "bidder" }]);
  expect(embedded.list("asset")).toEqual([{ symbol: "GOLD", info: { token: "wasm1gold" }, decimals: 18 }]);
  expect(embedded.list("pool")).toEqual([
    { address: "wasm1pool", assets: [{ token: "wasm1gold" }, { denom: "uusd" }] },
  ]);
  expect(node.list("asset")).toEqual([]);
  expect([embedded, node].map((names) => knownBook({ options: {}, names }))).toEqual([
    "wasm1first",
    "wasm1newer",
  ]);
});

test("two sessions that add at once both keep their names", () => {
  const home = scratch();
  const [first, second] = [new Names(home, "embedded"), new Names(home, "embedded")];
  first.add("account", { name: "one" });
  second.add("account", { name: "two" });
  expect(new Names(home, "embedded").list("account")).toEqual([{ name: "one" }, { name: "two" }]);
});

test.each([
  ['{"version":2}\n', "has format version 2, and this release reads 1"],
  ['{"version":1,"cha', "line 8: the line is damaged"],
])("the line %s is refused", (line, message) => {
  expect(() => new Names(storedHome(line), "embedded")).toThrow(message);
});
