import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { parseSwapConfig } from "../../../host/swap/config";
import { Chain } from "../../../host/chain";
import { builtWasm, releasedWasm } from "../../support/wasm";

const address = new Chain().address("any");
const FILE = {
  order: { trade_pair: "LUX/BTC", owner: address, order_type: "sell", quantity: 2, price: "0.5" },
  board: { address, mnemonic_file: "refund.key" },
  base: { home: "lux", denom: "ulux", decimals: 6, mnemonic_file: "maker.key" },
  quote: { node: "http://127.0.0.1:26657", gas_price: "0.025stake", token: address, decimals: 8 },
  lock_contract: address,
};
const parse = (changes) =>
  parseSwapConfig(JSON.stringify({ ...FILE, ...changes }), "swaps/maker.json", "maker");

test("paths start from the file, the board is on the base chain, and the maker listens on loopback", () => {
  expect(parse({})).toMatchObject({
    order: { quantity: "2" },
    board: { connection: { home: resolve("swaps/lux"), mnemonic_file: resolve("swaps/refund.key") } },
    quote: { token: address, home: undefined },
    listen: { host: "127.0.0.1", port: 9889 },
    recordPath: resolve("swaps/maker.record.json"),
    timing: { holdSeconds: 120, marginSeconds: 600, maxLockSeconds: 10_800 },
  });
});

const BITCOIN = { bitcoin: "mainnet", node: "http://127.0.0.1:8332", cookie_file: "cookie" };

test("with Bitcoin the times are in hours, and a board that names no chain is on the other one", () => {
  expect(parse({ base: BITCOIN, lock_contract: undefined })).toMatchObject({
    base: { cookie_file: resolve("swaps/cookie") },
    board: { connection: { node: FILE.quote.node } },
    timing: { holdSeconds: 600, marginSeconds: 10_800, maxLockSeconds: 172_800 },
  });
  expect(parse({ quote: { ...BITCOIN, bitcoin: "regtest" }, margin_seconds: 5 }).timing.marginSeconds).toBe(
    5,
  );
});

test("the lock contract of each release is trusted", () => {
  const files = [builtWasm("swap_lock"), releasedWasm("swap_lock")];
  expect(parse({}).trustedChecksums).toEqual(
    files.map((file) => createHash("sha256").update(file).digest("hex")),
  );
});

test.each([
  ['unknown field "margin"', { margin: 5 }],
  ["lock_contract is missing", { lock_contract: undefined }],
  ["margin_seconds must be a whole number from 1 to 2592000, not the number 0", { margin_seconds: 0 }],
  ['order.price "0,5" has a comma', { order: { ...FILE.order, price: "0,5" } }],
  ["base.decimals is missing", { base: { ...FILE.base, decimals: undefined } }],
  ["base needs either denom or token", { base: { ...FILE.base, token: address } }],
  ["quote needs either home or node", { quote: { ...FILE.quote, home: "btc" } }],
  ["quote has a node, so it needs gas_price", { quote: { ...FILE.quote, gas_price: undefined } }],
  ["base has chain, chain_id or max_gas_price, so it needs node", { base: { ...FILE.base, chain: "juno" } }],
  ["quote.key_type must be cosmos or ethereum", { quote: { ...FILE.quote, key_type: "eth" } }],
  ["base has spare_nodes, so it needs node", { base: { ...FILE.base, spare_nodes: [] } }],
  ["the maker pays on Bitcoin, so it takes no lock_contract", { base: BITCOIN }],
  ["margin_seconds must be at least 7200 on mainnet", { quote: BITCOIN, margin_seconds: 7_199 }],
  ["margin_seconds must be at least 12000 on mainnet", { quote: { ...BITCOIN, confirmations: 10 } }],
  ["board needs either home or node", { base: BITCOIN, quote: { ...BITCOIN, bitcoin: "litecoin" } }],
  ['listen "9889" is not of the form', { listen: "9889" }],
])("it says: %s", (cause, changes) => {
  expect(() => parse(changes)).toThrow(`swaps/maker.json: ${cause}`);
});
