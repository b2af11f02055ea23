import fc from "fast-check";
import { crc32 } from "node:zlib";
import { Chain } from "../../../host/chain";
import { checksum } from "../../../host/chain/tx/checksum";
import { readPlainResponse } from "../../../host/chain/wasm/plain-response";
import { readResponse } from "../../../host/chain/wasm/response";
import { parse } from "../../../host/chain/wasm/wire";
import { fromText } from "../../../host/vm/bytes";
import { runs } from "../../support/random";
import { coin, deployProbes } from "../probe";

test("the checksum of a transaction is zlib's, on both sides of the length up to which it is our own", () => {
  const piece = fc.oneof(
    fc.string(),
    fc.uint8Array().map((bytes) => String.fromCharCode(...bytes)),
  );
  const property = fc.property(fc.array(piece), fc.constantFrom(0, 2_047, 2_048, 2_049), (pieces, length) => {
    const bytes = pieces.join("").padStart(length, "x");
    expect(checksum(bytes)).toBe(crc32(bytes));
  });
  fc.assert(property, runs(300));
});

describe("a result with only attributes", () => {
  const resultWith = (attributes: object[]) =>
    fromText(JSON.stringify({ ok: { messages: [], attributes, events: [], data: null } }));

  test("is read as the general parser reads it, or left to that", () => {
    const text = fc.string({ unit: fc.constantFrom(..."aaaa {}[],:", '"', "\\", "\n", "é"), maxLength: 3 });
    const attribute = fc.tuple(text, text).map(([key, value]) => ({ key, value }));
    const property = fc.property(fc.array(attribute, { maxLength: 3 }), (attributes) => {
      const json = resultWith(attributes);
      const isPlain = attributes.every(({ key, value }) => !/["\\\né]/.test(key + value));
      const attributeBytes = attributes.flatMap(Object.values).join("").length;
      expect(readPlainResponse(json)).toEqual(
        isPlain ? { ...readResponse(parse(json).ok), attributeBytes } : undefined,
      );
    });
    fc.assert(property, runs(300));
  });

  test.each([
    ["}],", "},],"],
    ["},{", "}{"],
    ["null}}", "null}}}"],
    ["null}}", 'null},"error":"no"}'],
    ['"b"', '"\n"'],
  ])("is left to the general parser with %j made %j", (from, to) => {
    const json = resultWith([
      { key: "a", value: "b" },
      { key: "c", value: "d" },
    ]);
    expect(readPlainResponse(json.replace(from, to))).toBeUndefined();
  });
});

test("a block keeps what happened, whatever the caller does to a result or an error before it is read", async () => {
  const { chain, run } = await deployProbes();
  const result = await run(["count"]);
  const events = JSON.stringify(result.events);
  for (const { attributes } of result.events) Object.assign(attributes[0], { value: "changed" });
  (result.events as unknown[]).length = 0;
  expect(JSON.stringify((await chain.getTx(result.transactionHash)).events)).toBe(events);

  const error = await run(["abort", "stop"]).catch((thrown) => thrown);
  error.message = error.log = "changed";
  expect((await chain.getTx(error.transactionHash)).rawLog).toContain("Aborted: stop");
});

test("snapshots keep their own blocks while other branches add and drop many", async () => {
  const chain = new Chain({ historyBlocks: 100 });
  const owner = chain.address("owner");
  await chain.mint(owner, [coin(1_000_000)]);
  const branches = [];
  let hashes = [];
  for (const [index, count] of [30, 70, 1, 200, 64].entries()) {
    for (let i = 0; i < count; i++)
      hashes.push((await chain.sendTokens(owner, owner, [coin(index + 1)])).transactionHash);
    branches.push({ snapshot: await chain.snapshot(), hashes });
    await chain.restore(branches[index >> 1].snapshot);
    hashes = [...branches[index >> 1].hashes];
  }
  for (const { snapshot, hashes } of branches) {
    await chain.restore(snapshot);
    expect((await chain.searchTx("tx.height>0")).map(({ hash }) => hash)).toEqual(hashes.slice(-100));
  }
});
