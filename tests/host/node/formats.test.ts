// What a node serves of stored chains. tests/host/chain/disk.test.ts has the rest of format 1.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Chain } from "../../../host/chain";
import { scratch } from "../../support/scratch";
import { ROOT } from "../../support/wasm";
import { served } from "./served";
import { findTx, hashOf, rest, rpc, usd } from "./transactions";

const PROBE = "wasm14hj2tavq8fpesdwxxcu44rty3hh90vhujrvcmstl4zr3txmfvw9s0phg4d";
const STILL = { blockTimeMs: 3_600_000 };

function unpack(name) {
  const [fixture, directory] = [join(ROOT, "tests/fixtures", name), scratch()];
  copyFileSync(join(fixture, "format.json"), join(directory, "format.json"));
  writeFileSync(join(directory, "chain.mdb"), gunzipSync(readFileSync(join(fixture, "chain.mdb.gz"))));
  return directory;
}

test("a chain of format 1 becomes format 2, and its transactions are found by their real hashes", async () => {
  const directory = unpack("chain-v1");
  const { node, chain } = await served(STILL, await Chain.open(directory));
  expect(JSON.parse(readFileSync(join(directory, "format.json"), "utf8")).version).toBe(2);
  const old = await chain.searchTx("tx.height>0");
  const found = await Promise.all(old.map(({ tx }) => findTx(node, hashOf(tx))));
  expect(found.map(({ height, tx_result: { code, codespace } }) => `${height}:${codespace}${code}`)).toEqual([
    "2:0",
    "3:0",
    "4:0",
    "5:wasm5",
  ]);
  expect(await chain.getTx(old[2].hash)).toEqual(old[2]);
});

test("blocks that a process of format 1 adds in between are indexed too", async () => {
  const { node, chain, a, b } = await served(STILL, await Chain.open(scratch()));
  const hashes = [];
  for (const isOfFormat1 of [false, true, false, true]) {
    // It writes the same records, with its own kind of hash and no index.
    chain.ledger.history.hasRealHashes = !isOfFormat1;
    const { transactionHash } = await chain.sendTokens(a.address, b.address, [usd(1)]);
    hashes.push(hashOf((await chain.getTx(transactionHash)).tx));
  }
  expect(await Promise.all(hashes.map(async (hash) => (await findTx(node, hash)).height))).toEqual([
    "2",
    "3",
    "4",
    "5",
  ]);
});

test("the stored chain of format 2 opens whole", async () => {
  const { node, chain } = await served(STILL, await Chain.open(unpack("chain-v2")));
  const [signer, maker] = ["wasm19rl4cm2hmr8afy4kldpxz3fka4jguq0akuugk7", chain.address("maker")];
  const { txs } = (await rpc(node, "block", { height: "4" })).block.data;
  const found = await Promise.all(txs.map((tx) => findTx(node, hashOf(Buffer.from(tx, "base64")))));
  expect(found.map(({ index, tx_result: { code, codespace } }) => `${index}:${codespace}${code}`)).toEqual([
    "0:0",
    "1:sdk5",
    "2:0",
  ]);
  expect(await chain.getAccount(signer)).toMatchObject({
    sequence: 3,
    pubkey: { value: "Ak9OKtmcNNYLm6YoPJQxqEGK+GcyEpYfl6d7Y3f80Fti" },
  });
  const balancesAt = async (height) =>
    (
      await rest(node, `/cosmos/bank/v1beta1/balances/${signer}`, undefined, {
        "x-cosmos-block-height": height,
      })
    ).balances;
  expect([await balancesAt("3"), await balancesAt("4")]).toEqual([[usd(1_000)], [usd(967)]]);
  expect((await rest(node, "/cosmos/bank/v1beta1/denoms_metadata/uusd")).metadata.symbol).toBe("USD");
  expect((await rest(node, "/cosmwasm/wasm/v1/code-info/1")).instantiate_permission).toEqual({
    permission: "AnyOfAddresses",
    addresses: [maker],
  });
  expect((await rest(node, `/cosmwasm/wasm/v1/contract/${PROBE}/history`)).entries).toMatchObject([
    { code_id: "1", msg: { n: 1 } },
  ]);
});
