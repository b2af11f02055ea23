import { QueryAllBalancesResponse } from "cosmjs-types/cosmos/bank/v1beta1/query";
import { Chain } from "../../../host/chain";
import { ask, coin, deployProbes, script } from "../probe";
import { bankPath, json, protobufQuery, wasmPath } from "../protobuf";

let probes: Awaited<ReturnType<typeof deployProbes>>;

beforeEach(async () => (probes = await deployProbes()));

const resultOf = async (request) => JSON.parse((await probes.see(ask(request)))[0]);
const bytesOf = async (request) => Buffer.from((await resultOf(request)).ok.ok, "base64");
const answerTo = async (request) => JSON.parse(String(await bytesOf(request)));
const stargate = (path, request) => answerTo(protobufQuery("stargate", path, request));

const metadata = (name: string) => ({
  base: `u${name}`,
  display: name,
  name,
  symbol: name.toUpperCase(),
  denomUnits: [
    { denom: `u${name}`, exponent: 0 },
    { denom: name, exponent: 6 },
  ],
});

test("a gRPC query is answered in protobuf, a page at a time", async () => {
  const page = async (pagination) =>
    QueryAllBalancesResponse.decode(
      await bytesOf(protobufQuery("grpc", bankPath("AllBalances"), { address: probes.probe, pagination })),
    );
  const first = await page({ limit: 1n, countTotal: true });
  expect(first).toMatchObject({ balances: [coin(1_000, "uatom")], pagination: { total: 2n } });
  expect((await page({ key: first.pagination.nextKey })).balances).toEqual([coin(1_000)]);
});

test("a stargate query is answered in the SDK's JSON", async () => {
  const { probe, other, owner, chain } = probes;
  expect(await stargate(bankPath("DenomOwners"), { denom: "uatom", pagination: { offset: 1n } })).toEqual({
    denom_owners: [{ address: probe, balance: coin(1_000, "uatom") }],
    pagination: { next_key: null, total: "2" },
  });
  expect((await stargate(bankPath("TotalSupply"), {})).supply).toEqual([coin(1e6, "uatom"), coin(1e6)]);
  expect(
    await stargate(wasmPath("SmartContractState"), { address: other, queryData: json(script(["count"])) }),
  ).toEqual({ data: "MQ==;" });
  expect(await stargate(wasmPath("CodeInfo"), { codeId: 1n })).toEqual({
    code_id: "1",
    creator: owner,
    checksum: (await chain.getCodes())[0].checksum.toUpperCase(),
    instantiate_permission: { permission: "Everybody", addresses: [] },
  });
  await probes.run(["write", "k", "v"]);
  expect((await stargate(wasmPath("AllContractState"), { address: probe })).models).toEqual([
    { key: "6B", value: "dg==" },
  ]);
  expect((await stargate(wasmPath("ContractHistory"), { address: probe })).entries).toEqual([
    {
      operation: "CONTRACT_CODE_HISTORY_OPERATION_TYPE_INIT",
      code_id: "1",
      updated: { block_height: "3", tx_index: "0" },
      msg: "",
    },
  ]);
});

test("acceptedQueries refuses the paths that it does not list", async () => {
  probes = await deployProbes(new Chain({ acceptedQueries: [bankPath("SupplyOf")] }));
  expect(await stargate(bankPath("SupplyOf"), { denom: "uusd" })).toEqual({ amount: coin(1e6) });
  expect(
    (await resultOf(protobufQuery("grpc", bankPath("Params"), {}))).error.unsupported_request.kind,
  ).toContain("is not allowed");
});

test("denom metadata is set, checked, and read by tests and contracts", async () => {
  const { chain } = probes;
  expect(await resultOf({ bank: { denom_metadata: { denom: "uatom" } } })).toEqual({
    ok: { error: "codespace: sdk, code: 38" },
  });
  for (const name of ["usd", "atom"]) await chain.setDenomMetadata(metadata(name));
  await expect(chain.setDenomMetadata({ ...metadata("lux"), display: "klux" })).rejects.toThrow(
    "display denom 'klux'",
  );
  expect([await chain.getDenomMetadata("uatom"), await chain.getDenomMetadata("ulux")]).toMatchObject([
    metadata("atom"),
    null,
  ]);
  const { denomUnits, ...names } = metadata("atom");
  const atom = {
    ...names,
    description: "",
    uri: "",
    uri_hash: "",
    denom_units: denomUnits.map((unit) => ({ ...unit, aliases: [] })),
  };
  expect(await answerTo({ bank: { denom_metadata: { denom: "uatom" } } })).toEqual({ metadata: atom });
  expect(await stargate(bankPath("DenomMetadata"), { denom: "uatom" })).toEqual({ metadata: atom });
  expect(
    await answerTo({ bank: { all_denom_metadata: { pagination: { limit: 1, reverse: false } } } }),
  ).toEqual({ metadata: [atom], next_key: btoa("uusd") });
});
