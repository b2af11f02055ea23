import { bech32 } from "bech32";
import { join } from "node:path";
import { Chain } from "../../../../host/chain";
import { jsonOf, limitbook } from "../command";
import { scratch } from "../../../support/scratch";

const hexOf = (address) => Buffer.from(bech32.fromWords(bech32.decode(address).words)).toString("hex");
const [maker, taker, keeper] = ["maker", "taker", "keeper"].map((name) => new Chain().address(name));

let home, board, run;
beforeEach(async () => {
  home = scratch();
  run = (...args) => jsonOf(...args, "--home", home);
  board = await run("deploymarket", "LUX/BTC", "10", "LUX");
});

test("the four commands give the description's fields, and move the deposit", async () => {
  expect(await limitbook("addmarket", "LUX/BTC", board.address, "--home", home)).toEqual({
    code: 0,
    stdout: "",
    stderr: "",
  });
  const txid = expect.stringMatching(/^[\dA-F]{64}$/);
  expect(await run("placeordertomarket", "LUX/BTC", "sell", "5.0", "0.000051000", keeper)).toEqual([
    { txid, sender: maker, hash160: hexOf(maker), refund_address: hexOf(keeper) },
  ]);
  await run(
    "placeordertomarket",
    "LUX/BTC",
    "buy",
    "99999999999999999999.999999999999999999",
    "0.000000000000000001",
    "maker",
    'a "b"',
    "--from",
    "taker",
  );
  expect((await limitbook("getmarket", "LUX/BTC", "--home", home, "--json")).stdout).toBe(
    `{"sell":[{"owner":"${keeper}","price":0.000051,"quantity":5}],` +
      `"buy":[{"owner":"${maker}","price":0.000000000000000001,"quantity":99999999999999999999.999999999999999999,"contact":"a \\"b\\""}]}\n`,
  );
  expect(await run("takeorderfrommarket", "LUX/BTC", keeper)).toEqual([
    { txid, sender: keeper, hash160: hexOf(keeper) },
  ]);
  expect(await run("getmarket", "LUX/BTC", "--from-state")).toMatchObject({
    sell: [],
    buy: [{ owner: maker }],
  });

  const chain = await Chain.open(join(home, "chain"));
  const amounts = await Promise.all(
    [maker, taker, keeper, board.address].map(
      async (address) => (await chain.getBalance(address, "ulux")).amount,
    ),
  );
  await chain.close();
  expect(amounts).toEqual(["999990000000", "999990000000", "1000010000000", "10000000"]);
});

test.each([(hex) => hex, (hex) => `0x${hex.toUpperCase()}`])(
  "addmarket takes the address in hex (%#)",
  async (spell) => {
    await run("addmarket", "LUX/BTC", spell(hexOf(board.address)), board.deployment_block);
    expect(await run("getmarket", "LUX/BTC")).toEqual({ sell: [], buy: [] });
  },
);

test("addmarket refuses all but a deployed board for that pair", async () => {
  const lock = await run("atomic-swap", "deploy");
  await expect(run("addmarket", "BTC/LUX", board.address)).rejects.toThrow("lists LUX/BTC, not BTC/LUX");
  await expect(run("addmarket", "LUX/BTC", lock.address)).rejects.toThrow("is not an order board");
  await expect(run("addmarket", "LUX/BTC", "835fca3e63b00c93520e2788c225c17e325e33c6")).rejects.toThrow(
    "no contract is deployed at wasm1",
  );
  await expect(run("addmarket", "LUX/BTC", "835fca")).rejects.toThrow(
    "neither a bech32 address nor 40 or 64 hex digits",
  );
  await expect(run("getmarket", "LUX/BTC")).rejects.toThrow(
    'unknown market "LUX/BTC": add it with addmarket first (known: none)',
  );
});

test("a bad order names its fault", async () => {
  await run("addmarket", "LUX/BTC", board.address);
  const place = (...args) => run("placeordertomarket", "LUX/BTC", ...args);
  await expect(place("ask", "1", "1", keeper)).rejects.toThrow('order_type must be sell or buy, not "ask"');
  await expect(place("sell", "1,5", "1", keeper)).rejects.toThrow('amount "1,5" has a comma');
  await expect(place("sell", "1", "0", keeper)).rejects.toThrow("price must be a decimal above 0");
  await expect(place("sell", "1", "1", maker)).rejects.toThrow("it must differ from the sender");
  await expect(place("sell", "1", "1", "LMBx3NRbsPVL3iAbgh67nJQ8oziY9ZXYtf")).rejects.toThrow(
    "is not an address",
  );
  await expect(run("takeorderfrommarket", "LUX/BTC", keeper)).rejects.toThrow("order not found");
  await expect(run("getmarket", "../../names.jsonl")).rejects.toThrow("(known: LUX/BTC)");
});
