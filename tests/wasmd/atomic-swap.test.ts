// The swap as two processes across two real chains: coins on one, a CW20 token on the other.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { jsonOf, launch } from "../host/board/command";
import { forwardTo, isBroadcast, startGateway, times, txOf } from "../support/gateway";
import { freePort, scratch } from "../support/scratch";
import { cw20BaseWasm } from "../support/wasm";
import { feeMarket } from "./faults";
import { GAS_PRICE, startNode } from "./node";

const directory = scratch();
const ACCOUNTS = ["payer", "refund", "maker", "taker"];
const keyOf = (name) => join(directory, `${name}.key`);

let lux, btc, board, token, locks, addresses;
const on = (node, ...args) =>
  jsonOf(
    ...args,
    "--node",
    node.url,
    "--gas-price",
    GAS_PRICE,
    "--home",
    directory,
    "--mnemonic-file",
    keyOf("payer"),
  );

async function holdings(name) {
  const coins = await lux.accounts[0].client.getBalance(addresses[name], "ulux");
  const { balance } = await btc.accounts[0].client.queryContractSmart(token, {
    balance: { address: addresses[name] },
  });
  return [BigInt(coins.amount) - 10n ** 15n, BigInt(balance)];
}

/** Writes a party's file, and returns a function that starts it. */
function party(name, role, listen, changes = {}) {
  const chain = ({ url }) => ({ node: url, gas_price: GAS_PRICE, mnemonic_file: keyOf(role) });
  const settings = {
    order: {
      trade_pair: "LUX/BTC",
      owner: addresses.refund,
      order_type: "sell",
      quantity: "2",
      price: "0.5",
    },
    board: { address: board, ...(role === "maker" && { mnemonic_file: keyOf("refund") }) },
    base: { ...chain(lux), denom: "ulux", decimals: 6 },
    quote: { ...chain(btc), token, decimals: 8 },
    lock_contract: locks[role],
    listen,
    poll_ms: 100,
    ...changes,
  };
  const path = join(directory, `${name}-${role}.json`);
  writeFileSync(path, JSON.stringify(settings));
  return () => launch(["atomic-swap", role, path]);
}

async function list() {
  const contact = `tcp://127.0.0.1:${await freePort()}`;
  await on(lux, "placeordertomarket", "LUX/BTC", "sell", "2", "0.5", addresses.refund, contact);
  return contact;
}

beforeAll(async () => {
  lux = await startNode({ chainId: "lux-1", accounts: ACCOUNTS.length, denoms: ["ulux"] });
  btc = await startNode({ chainId: "btc-1", mnemonics: lux.accounts.map(({ mnemonic }) => mnemonic) });
  addresses = Object.fromEntries(ACCOUNTS.map((name, index) => [name, lux.accounts[index].address]));
  ACCOUNTS.forEach((name, index) => writeFileSync(keyOf(name), lux.accounts[index].mnemonic));
  board = (await on(lux, "deploymarket", "LUX/BTC", "10000000", "ulux")).address;
  await on(lux, "addmarket", "LUX/BTC", board);
  locks = {
    maker: (await on(lux, "atomic-swap", "deploy")).address,
    taker: (await on(btc, "atomic-swap", "deploy")).address,
  };
  const { client, address } = btc.accounts[0];
  const { codeId } = await client.upload(address, cw20BaseWasm(), "auto");
  const info = {
    name: "Bitcoin",
    symbol: "BTC",
    decimals: 8,
    initial_balances: [{ address: addresses.taker, amount: "500000000" }],
  };
  token = (await client.instantiate(address, codeId, info, "BTC", "auto")).contractAddress;
});
afterAll(() => Promise.all([lux?.stop(), btc?.stop()]));

test("they trade, though the maker is killed after its lock and a node goes away for a while", async () => {
  const contact = await list();
  const startMaker = party("trade", "maker", contact);
  const first = startMaker();
  await first.says(/^listening/m);
  const taker = party("trade", "taker", contact, { poll_ms: 2_000 })();
  await first.says(/^locked/m);
  first.child.kill("SIGKILL");
  await first.ended;
  await btc.pause();
  await Promise.race([taker.says(/trying again: no answer from the node/), taker.ended]);
  await btc.resume();

  const results = await Promise.all([startMaker().ended, taker.ended]);
  expect(results).toMatchObject([{ code: 0 }, { code: 0 }]);
  expect(await Promise.all(["maker", "taker", "refund"].map(holdings))).toEqual([
    [-2_000_000n, 100_000_000n],
    [2_000_000n, 400_000_000n],
    [10_000_000n, 0n],
  ]);
  expect(await on(lux, "getmarket", "LUX/BTC")).toEqual({ sell: [], buy: [] });
});

test("the maker redeems, though the gas price rises fourfold and the node drops its first redeem", async () => {
  const before = await Promise.all(["maker", "taker"].map(holdings));
  const [contact, gateway] = [await list(), await startGateway(forwardTo(btc.url))];
  const quote = {
    node: gateway.url,
    gas_price: GAS_PRICE,
    mnemonic_file: keyOf("maker"),
    token,
    decimals: 8,
  };
  // The maker's only transaction on this chain is its redeem. By then the taker has been paid.
  const raisePrice = async () => {
    await btc.pause();
    await btc.resume("--minimum-gas-prices", "0.1stake");
    return { result: { code: 0 } };
  };
  const isSigned = (call) => isBroadcast(call) && txOf(call).raw.signatures[0].some(Boolean);
  gateway.use(times(1, isSigned, raisePrice));
  const maker = party("price", "maker", contact, { quote })();
  await maker.says(/^listening/m);
  const results = await Promise.all([maker.ended, party("price", "taker", contact)().ended]);
  await btc.pause();
  await btc.resume();

  expect(results).toMatchObject([{ code: 0 }, { code: 0 }]);
  expect(await Promise.all(["maker", "taker"].map(holdings))).toEqual([
    [before[0][0] - 2_000_000n, before[0][1] + 100_000_000n],
    [before[1][0] + 2_000_000n, before[1][1] - 100_000_000n],
  ]);
  const [first, last] = [0, -1].map((index) => txOf(gateway.calls.filter(isSigned).at(index)));
  expect([(first.units * 1000n) / first.gas, (last.units * 1000n) / last.gas]).toEqual([25n, 100n]);
});

test("a party does not begin with a gas price in the wrong coin or far too high, or where gas is at its cap already", async () => {
  const contact = await list();
  await btc.pause();
  await btc.resume("--minimum-gas-prices", GAS_PRICE);
  for (const role of ["maker", "taker"]) {
    const quote = { node: btc.url, gas_price: "0.025uusd", mnemonic_file: keyOf(role), token, decimals: 8 };
    expect(await party("coin", role, contact, { quote })().ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(
        `the node takes no fee in uusd; set the file's gas_price to ${GAS_PRICE}`,
      ),
    });
  }
  const wholeFee = {
    node: btc.url,
    gas_price: "5000stake",
    mnemonic_file: keyOf("maker"),
    token,
    decimals: 8,
  };
  expect(await party("whole", "maker", contact, { quote: wholeFee })().ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(
      "is 200000 times the 0.025stake that the chain asks. It is the price of one unit",
    ),
  });

  const gateway = await startGateway(forwardTo(btc.url));
  gateway.use(feeMarket({ thousandths: 100 }));
  const prices = { gas_price: GAS_PRICE, max_gas_price: "0.05stake" };
  const quote = { node: gateway.url, ...prices, mnemonic_file: keyOf("maker"), token, decimals: 8 };
  const { code, stderr } = await party("capped", "maker", contact, { quote })().ended;
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(
      /^limitbook: gas on btc-1 is at the max_gas_price of 0.05stake already; raise the file's max_gas_price /,
    ),
  ]);
  await on(
    lux,
    "takeorderfrommarket",
    "LUX/BTC",
    addresses.refund,
    "--refund-mnemonic-file",
    keyOf("refund"),
  );
});

test("both get their funds back if the taker is away until it is too late to reveal the secret", async () => {
  const before = await Promise.all(["maker", "taker"].map(holdings));
  const contact = await list();
  const timing = { hold_seconds: 20, margin_seconds: 10 };
  const maker = party("refund", "maker", contact, timing)();
  await maker.says(/^listening/m);
  const first = party("refund", "taker", contact, { ...timing, poll_ms: 60_000 })();
  await first.says(/^locked/m);
  first.child.kill("SIGKILL");
  await maker.says(/^locked/m);
  // It has no key, so it must not try a fee.
  const { next } = await jsonOf("atomic-swap", "status", join(directory, "refund-taker.json"));
  expect(next).not.toMatch(/^not revealing/);
  await maker.says(/took back 2000000ulux[^]*the order is open again/);

  const recovery = launch([
    "atomic-swap",
    "recover",
    join(directory, "refund-taker.json"),
    "--wait",
    "--gas-price",
    "5000stake",
  ]);
  expect(await recovery.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("and not a whole fee"),
  });
  const { code, stderr } = await party("refund", "taker", contact, timing)().ended;
  expect([code, stderr]).toEqual([1, expect.stringContaining("on btc-1 was refunded")]);
  expect(await Promise.all(["maker", "taker"].map(holdings))).toEqual(before);
  maker.child.kill();
  expect((await maker.ended).code).toBe(0);
});
