import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { commandLine } from "../host/cli/command-line";
import { GAS_PRICE, startNode } from "./node";

let node, cli, maker, taker;

beforeAll(async () => {
  node = await startNode();
  cli = commandLine("--node", node.url);
  [maker, taker] = node.accounts.map(({ mnemonic }, index) => {
    const file = join(cli.home, `key-${index}.txt`);
    // As Windows PowerShell saves it.
    writeFileSync(file, `\ufeff${mnemonic}\r\n`, "utf16le");
    return `--gas-price ${GAS_PRICE} --mnemonic-file ${file}`;
  });
  await cli.text("asset add USD uusd --decimals 6");
});
afterAll(() => node?.stop());

test("the commands sign, broadcast and read back", async () => {
  const { text, json, run } = cli;
  await expect(text("orders")).rejects.toThrow("no order book is known on this chain");
  await text(`deploy ${maker}`);
  await text(`token create GOLD --decimals 18 --amount 100 ${maker}`);
  const placed = await run(`sell 10 GOLD at 10.25 USD --expires 1h ${maker}`);
  expect(placed.stdout).toMatch(
    /^Order 1 is open: sell 10 GOLD at 10.25 USD.\n.*transaction [0-9A-F]{64}\n$/,
  );
  expect(placed.stderr).toBe("Sending, and waiting for a block…\n");

  await text(`update 1 sell 12 GOLD at 10 USD ${maker}`);
  expect(await text(`fill 1 --pay 40 ${taker}`)).toContain("Paid 40 USD and received 4 GOLD.");
  expect(await text(`swap 5 USD for GOLD ${taker}`)).toContain("received 0.5 GOLD.");
  expect(await text("book GOLD USD")).toMatch(/ask +10 +7\.5 /);
  expect((await json("trades GOLD")).trades.map(({ paid }) => paid.amount)).toEqual(["40000000", "5000000"]);
  expect(await text(`balances ${maker}`)).toMatch(/GOLD +88\n +in orders +7\.5\n/);
  expect(await text(`cancel 1 ${maker}`)).toContain("a refund of 7.5 GOLD");
});

test("a refusal is the contract's own words, and a missing setting is named", async () => {
  const errorOf = async (line) => JSON.parse((await cli.run(`${line} --json`)).stderr).error;
  await cli.text(`deploy ${maker}`);
  await cli.text(`sell 5 uatom at 1 USD ${maker}`);
  expect(await errorOf(`cancel 1 ${taker}`)).toBe(
    `unauthorized: order 1 does not belong to ${node.accounts[1].address}`,
  );
  expect(await errorOf(`fill 7 ${taker}`)).toMatch(/^order not found[^:]*: [^:]*$/);
  await cli.text(`buy 5 uatom at 1 USD --execution rest ${maker}`);
  expect(await errorOf(`sell 5 uatom at 1 usdd ${maker}`)).toContain("nobody holds the denom usdd");
  expect(await errorOf("cancel 1")).toContain("set LIMITBOOK_MNEMONIC");
  expect(await errorOf(`cancel 1 ${maker.replace(/^\S+ \S+/, "")}`)).toContain("gas price is needed");
  expect(await errorOf(`cancel 1 ${maker} --from taker`)).toContain("but the mnemonic signs for");
  expect(await errorOf(`cancel 1 ${maker} --prefix osmo`)).toContain("--prefix wasm");
  expect(await errorOf(`deploy ${maker} --prefix osmo`)).toContain("--prefix wasm");
  expect(await errorOf(`deploy ${maker} --hd-path m/44'/330'/0'/0/0`)).toContain("does not exist on chain");
  expect(await errorOf("fund bidder")).toBe("fund works only on the embedded chain, not with --node");
});

test("a scenario runs with the mnemonic from the environment, and keeps large integers", async () => {
  const asset = (denom) => `{"info": {"native_token": {"denom": "${denom}"}}, "amount": "1"}`;
  const expires = '{"at_height": 18446744073709551613}';
  const file = join(cli.home, "scenario.json");
  writeFileSync(
    file,
    `{"accounts": ["me"], "steps": [
      {"upload": "limitbook:limit_order", "as": "code"},
      {"instantiate": "$code", "msg": {}, "as": "book", "admin": "$me"},
      {"execute": "$book", "funds": "1uatom", "msg": {"submit_order":
        {"offer_asset": ${asset("uatom")}, "ask_asset": ${asset("uusd")}, "expires": ${expires}}}},
      {"migrate": "$book", "code": "$code", "msg": {}},
      {"execute": "$book", "msg": {"cancel_order": {"order_id": 2}}, "expect_error": "order not found"},
      {"query": "$book", "msg": {"order": {"order_id": 1}}, "expect": {"bidder_addr": "$me", "expires": ${expires}}}]}`,
  );
  process.env.LIMITBOOK_MNEMONIC = node.accounts[2].mnemonic;
  try {
    expect(await cli.text(`run ${file} --gas-price ${GAS_PRICE}`)).toMatch(
      /18446744073709551613.*\nRan 6 steps/,
    );
  } finally {
    delete process.env.LIMITBOOK_MNEMONIC;
  }
});
