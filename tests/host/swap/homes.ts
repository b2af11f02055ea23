// For each test, two chains on disk, an order of 2 LUX for 1 BTC, and both parties' files and keys.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Chain } from "../../../host/chain";
import { freePort, scratch } from "../../support/scratch";
import { jsonOf } from "../board/command";

export function homes() {
  let directory, board, locks;
  const path = (name) => join(directory, name);
  const on = (name, ...args) => jsonOf(...args, "--home", path(name));
  const home = {
    path,
    record: (role) => JSON.parse(readFileSync(path(`${role}.record.json`), "utf8")),
    partyArgs: (role) => ["atomic-swap", role, path(`${role}.json`), "--mnemonic-file", path(`${role}.key`)],
    holdings: async (role) => [
      (await home.lux.getBalance(home.addresses[role], "ulux")).amount,
      (await home.btc.getBalance(home.addresses[role], "sat")).amount,
    ],
    /** Lists the order, and funds both parties for it. */
    async list() {
      const { maker, taker } = home.addresses;
      await on("lux", "placeordertomarket", "LUX/BTC", "sell", "2", "0.5", maker, `127.0.0.1:${home.port}`);
      await home.lux.mint(maker, [{ denom: "ulux", amount: "2000000" }]);
      await home.btc.mint(taker, [{ denom: "sat", amount: "100000000" }]);
    },
    configure(role, changes = {}) {
      const settings = {
        order: {
          trade_pair: "LUX/BTC",
          owner: home.addresses.maker,
          order_type: "sell",
          quantity: "2",
          price: "0.5",
        },
        board: { address: board },
        base: { home: "lux", denom: "ulux", decimals: 6 },
        quote: { home: "btc", denom: "sat", decimals: 8 },
        lock_contract: locks[role].address,
        listen: `127.0.0.1:${home.port}`,
        poll_ms: 50,
        hold_seconds: 600,
      };
      writeFileSync(path(`${role}.json`), JSON.stringify({ ...settings, ...changes }));
    },
  };

  beforeEach(async () => {
    directory = scratch();
    board = (await on("lux", "deploymarket", "LUX/BTC", "10", "LUX")).address;
    locks = {
      maker: await on("lux", "atomic-swap", "deploy"),
      taker: await on("btc", "atomic-swap", "deploy"),
    };
    const keyOf = async (role) => (await on("lux", "atomic-swap", "key", path(`${role}.key`))).address;
    home.addresses = { maker: await keyOf("maker"), taker: await keyOf("taker") };
    home.port = await freePort();
    [home.lux, home.btc] = [await Chain.open(path("lux/chain")), await Chain.open(path("btc/chain"))];
    await on("lux", "addmarket", "LUX/BTC", board);
    await home.list();
    for (const role of ["maker", "taker"]) home.configure(role);
  });
  afterEach(() => Promise.all([home.lux.close(), home.btc.close()]));
  return home;
}
