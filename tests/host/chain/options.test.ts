import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { Chain, defaultCapabilities } from "../../../host/chain";
import { scratch } from "../../support/scratch";
import { contractWat } from "../vm/wat";

const owner = new Chain().address("owner");
const withLocals = (count, functions = 1) =>
  contractWat({ extra: `(func (local ${"i32 ".repeat(count)}))`.repeat(functions) });
const requiring = (name) => contractWat({ extra: `(func (export "requires_${name}"))` });

/** Its padding does not compress, so the transaction is as large as the file. */
async function ofSize(size) {
  const wasm = await contractWat();
  const length = size - wasm.length - 5;
  const header = [0, ...[0, 7, 14].map((shift) => ((length >> shift) & 127) | 128), length >> 21, 0];
  return Buffer.concat([wasm, Buffer.from(header), randomBytes(length - 1)]);
}

async function deploy(chain, wasm) {
  return chain.instantiate(owner, (await chain.upload(owner, wasm)).codeId, {}, "wide");
}

test.each([
  ["maxWasmBytes", 3 * 2 ** 20, () => ofSize(2_600_000)],
  ["maxLocals", 101, () => withLocals(101)],
  ["maxLocals", Infinity, () => withLocals(100, 101)],
  ["capabilities", [...defaultCapabilities, "osmosis"], () => requiring("osmosis")],
])(
  "%s admits what the default refuses by that name, before and after another chain compiled it",
  async (name, value, make) => {
    const wasm = await make();
    await expect(new Chain().upload(owner, wasm)).rejects.toThrow(`option ${name}`);
    expect(await deploy(new Chain({ [name]: value }), wasm)).toHaveProperty("contractAddress");
    await expect(new Chain().upload(owner, wasm)).rejects.toThrow(`option ${name}`);
  },
);

test("running out of gas names the option gasLimit, unless a fee set the limit", async () => {
  const wasm = await ofSize(10_000);
  const NAMED = /gasUsed: \d+ \(the option gasLimit sets the limit\): out of gas/;
  // The first runs out before it gets into a block.
  for (const gasLimit of [1_000, 160_000]) {
    const chain = new Chain({ gasLimit });
    const error = await chain.upload(owner, wasm).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 11, log: expect.stringMatching(NAMED) });
    expect(error.height === undefined).toBe(gasLimit === 1_000);
    const upload = {
      typeUrl: "/cosmwasm.wasm.v1.MsgStoreCode",
      value: { sender: owner, wasmByteCode: wasm },
    };
    await expect(chain.simulate(owner, [upload])).rejects.toThrow(NAMED);
    await expect(chain.upload(owner, wasm, { amount: [], gas: `${gasLimit}` })).rejects.toThrow(
      /\d: out of gas/,
    );
  }
});

test("the options can narrow too", async () => {
  const refusal = (options, wasm) => expect(new Chain(options).upload(owner, wasm)).rejects;
  await refusal({ capabilities: ["iterator"] }, await requiring("stargate")).toThrow('capability "stargate"');
  await refusal({ maxLocals: 9 }, await withLocals(10)).toThrow("the limit is 9");
  await refusal({ maxWasmBytes: 1_000 }, await ofSize(1_001)).toThrow("the limit is 1000");
});

test("as on a node, a gzipped file may not fill the default limit, nor come in two members", async () => {
  const chain = new Chain();
  const [fits, fills] = [await ofSize(819_199), await ofSize(819_200)].map((wasm) => wasm.fill(0, 1_000));
  expect((await chain.upload(owner, fits)).codeId).toBe(1);
  await expect(chain.upload(owner, fills)).rejects.toThrow("max 819200 bytes");
  const members = Buffer.concat([fits.subarray(0, 9), fits.subarray(9)].map((part) => gzipSync(part)));
  await expect(chain.upload(owner, members)).rejects.toThrow("bytes follow its first member");
});

test("a gzipped file may be padded with zeros, and a permission may have the empty address of older CosmJS", async () => {
  const padded = Buffer.concat([gzipSync(await ofSize(1_000)), Buffer.alloc(5)]);
  const permission = { permission: 3, address: "", addresses: [] };
  expect((await new Chain().upload(owner, padded, "auto", "", permission)).codeId).toBe(1);
});

test("more locals than the engine can meter are a refusal", async () => {
  const upload = new Chain({ maxLocals: Infinity }).upload(owner, await withLocals(50_000));
  await expect(upload).rejects.toMatchObject({ codespace: "wasm", code: 2 });
});

test("code stored under wider options runs in a process that has the defaults", async () => {
  const directory = scratch();
  const wide = await Chain.open(directory, { maxLocals: 200, capabilities: ["neutron"] });
  const extra = `(func (export "requires_neutron") (local ${"i32 ".repeat(200)}))`;
  const { codeId } = await wide.upload(owner, await contractWat({ extra }));
  await wide.close();
  await jest.isolateModulesAsync(async () => {
    const reopened = await (await import("../../../host/chain")).Chain.open(directory);
    expect(await reopened.instantiate(owner, codeId, {}, "wide")).toHaveProperty("contractAddress");
    await reopened.close();
  });
});

test.each([
  [{ maxWasmBytes: 0 }, "maxWasmBytes must be a whole number from 1 to 33554432, not 0"],
  [{ maxLocals: "100" }, "maxLocals must be a whole number"],
  [{ capabilities: "osmosis" }, "capabilities must be an array"],
  [{ acceptedQueries: [1] }, "acceptedQueries[0] must be a string"],
  [{ acceptedQueries: ["cosmos.bank.v1beta1.Query/SupplyOf"] }, "must hold paths such as"],
  [{ acceptedQueries: ["/cosmos.bank.v1beta1.Query/Suply"] }, "has no such query"],
  [{ capabilities: ["requires_osmosis"] }, 'without "requires_"'],
  [{ capabilities: ["iterator,staking"] }, "must hold names such as"],
  [{ gasLimit: 10n }, "not 10n"],
  [{ maxWasmBytes: "10" }, "not '10'"],
  [{ otherModules: () => {} }, "otherModules must be an object with the function execute or query"],
])("the option %p is refused", (options, cause) => expect(() => new Chain(options)).toThrow(cause));
