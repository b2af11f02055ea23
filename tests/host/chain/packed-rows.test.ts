import fc from "fast-check";
import { RowReader, RowWriter } from "../../../host/chain/blocks/packed-rows";
import { runs } from "../../support/random";

function pack(rows) {
  const writer = new RowWriter();
  for (const row of rows) {
    writer.startRow();
    for (const item of row) writer[typeof item === "number" ? "number" : "text"](item);
  }
  return writer.pack();
}

test("rows of any lengths come back as they were written", () => {
  const text = fc.oneof(fc.constantFrom("", "a", "é", "\ud800", "\udc00"), fc.string({ unit: "binary" }));
  const items = fc.array(fc.oneof(text, text, fc.maxSafeNat()));
  const row = fc.tuple(fc.nat(), items).map(([first, others]) => [first, ...others]);
  const property = fc.property(fc.array(row), (rows) => {
    const reader = new RowReader(pack(rows));
    const read = [];
    while (reader.startRow())
      read.push(
        rows[read.length].map((item) => (typeof item === "number" ? reader.number() : reader.text())),
      );
    expect(read).toEqual(rows);
  });
  fc.assert(property, runs(500));
});

test("a text that repeats the one at its place takes no room", () => {
  const rows = [
    [1, "from", "alice", "to", "bob"],
    [2, "from", "alice"],
    [3, "from", "carol", "to", "bob"],
  ];
  expect(pack(rows).text).toBe("fromalicetobobcarol");
});
