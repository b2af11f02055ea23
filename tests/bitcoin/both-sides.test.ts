import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROLES } from "../../host/swap/terms";
import { jsonOf, launch } from "../host/board/command";
import { Miner } from "../host/swap/bitcoin/miner";
import { freePort, scratch } from "../support/scratch";
import { startNode } from "./nodes";

const nodes = {};
afterAll(() => Promise.all(Object.values(nodes).map((node) => node.stop())));

test("litecoin is swapped for bitcoin, with only the board on a CosmWasm chain", async () => {
  const directory = scratch();
  const run = (...args) => jsonOf(...args, "--home", join(directory, "board"));
  const keyOf = async (role, ...flags) =>
    (await run("atomic-swap", "key", join(directory, `${role}.key`), ...flags)).address;
  const addressOn = (payer, role) => keyOf(role, "--bitcoin", nodes[payer].settings.bitcoin);
  const miners = {};
  for (const [payer, kind] of Object.entries({ maker: "litecoind", taker: "btcd" })) {
    nodes[payer] = await startNode(kind);
    miners[payer] = await Miner.on(nodes[payer].settings);
    await miners[payer].pay(await addressOn(payer, payer), 300_000_000n);
    await miners[payer].mineEmpty();
  }
  const { address } = await run("deploymarket", "LTC/BTC", "10", "LUX");
  const [owner, listen] = [await keyOf("maker"), `127.0.0.1:${await freePort()}`];
  await run("addmarket", "LTC/BTC", address);
  await run("placeordertomarket", "LTC/BTC", "sell", "2", "0.5", owner, listen);

  const settings = {
    order: { trade_pair: "LTC/BTC", owner, order_type: "sell", quantity: "2", price: "0.5" },
    board: { address, home: "board" },
    ...{ base: nodes.maker.settings, quote: nodes.taker.settings, listen, poll_ms: 100 },
  };
  const ends = Promise.all(
    ROLES.map((role) => {
      writeFileSync(join(directory, `${role}.json`), JSON.stringify(settings));
      return launch(
        ["atomic-swap", role, `${role}.json`, "--mnemonic-file", `${role}.key`, "--json"],
        directory,
      ).ended;
    }),
  );
  while (!(await Promise.race([ends, sleep(200)])))
    await Promise.all(ROLES.map((payer) => miners[payer].mine()));

  const [maker, taker] = await ends;
  expect([maker, taker]).toMatchObject([{ code: 0 }, { code: 0 }]);
  const got = {
    bitcoin: await miners.taker.balanceOf(await addressOn("taker", "maker")),
    litecoin: await miners.maker.balanceOf(await addressOn("maker", "taker")),
  };
  expect([maker, taker].map(({ stdout }) => BigInt(JSON.parse(stdout).payout.amount))).toEqual([
    got.bitcoin,
    got.litecoin,
  ]);
  const fees = [100_000_000n - got.bitcoin, 200_000_000n - got.litecoin];
  expect(fees.filter((fee) => fee <= 0n || fee > 16_400n)).toEqual([]);
});
