// Keys, addresses, the script and the settings: all that needs no node.
import { toHex } from "@cosmjs/encoding";
import { parseExact } from "../../../../host/board/exact-json";
import { bitcoinAddressOf, keyHashOf, openBitcoinPurse } from "../../../../host/swap/bitcoin";
import { addressOf, scriptOf } from "../../../../host/swap/bitcoin/address";
import { LARGEST_SPEND } from "../../../../host/swap/bitcoin/fees";
import { lockOf, redeemItems } from "../../../../host/swap/bitcoin/lock-script";
import { NETWORKS } from "../../../../host/swap/bitcoin/networks";
import {
  BITCOIN_NETWORKS,
  bitcoinSide,
  checkedBitcoinSettings,
} from "../../../../host/swap/bitcoin/settings";
import { keyPathOf, networkOfChainId } from "../../../../host/swap/bitcoin/settings";
import { dustOf, sizeOf } from "../../../../host/swap/bitcoin/transaction";
import { referenceOf } from "../../../../host/swap/terms";
import { MNEMONIC } from "./miner";
import { termsOf } from "./parties";

const { mainnet, testnet, litecoin } = NETWORKS;
// BIP 84's test vectors.
const FIRST = "bc1qcr8te4kr609gcawutmrza0j4xv80jy8z306fyu";
const SECOND = "bc1qnjg0jd8228aq7egyzacy8cys3knf9xvrerkf9g";
const CHANGE = "bc1q8c6fshw2dlwun7ekn9qwf37cu2rn755upcp6el";
// BIP 350's.
const TAPROOT = "bc1p0xlxvlhemja6c4dqv22uapctqupfhlxm9h8z3k2e72q4k9hcz7vqzk5jj0";
const TAPROOT_WITH_OLD_CHECKSUM = "bc1p0xlxvlhemja6c4dqv22uapctqupfhlxm9h8z3k2e72q4k9hcz7vqh2y7hd";
const ON_TESTNET = "tb1qw508d6qejxtdg4y5r3zarvary0c5xw7kxpjzsx";
const SETTINGS = { bitcoin: "mainnet", node: "http://127.0.0.1:1", cookie_file: "cookie" };

test("keys are BIP 84's", async () => {
  const paths = [undefined, "m/84'/0'/0'/0/1", "m/84'/0'/0'/1/0"];
  const addresses = await Promise.all(paths.map((path) => bitcoinAddressOf(MNEMONIC, "mainnet", path)));
  expect(addresses).toEqual([FIRST, SECOND, CHANGE]);
  const coinTypes = BITCOIN_NETWORKS.map((bitcoin) => keyPathOf({ bitcoin }).split("/")[2]);
  expect(coinTypes).toEqual(["0'", "1'", "1'", "1'", "1'", "2'", "1'", "1'"]);
  await expect(bitcoinAddressOf(MNEMONIC.replace("about", "abbey"), "mainnet")).rejects.toThrow(
    "wrong or misplaced word",
  );
});

test("each network has a chain id and a genesis block of its own", () => {
  expect(BITCOIN_NETWORKS.map((name) => networkOfChainId(NETWORKS[name].chainId))).toEqual(BITCOIN_NETWORKS);
  expect(new Set(Object.values(NETWORKS).map(({ genesis }) => genesis)).size).toBe(8);
  expect(networkOfChainId("lux-1")).toBeUndefined();
});

test("a party's address is P2WPKH on its own network, in lower case", async () => {
  expect(toHex(keyHashOf(ON_TESTNET))).toBe("751e76e8199196d454941c45d1b3a323f1433bd6");
  const purse = await openBitcoinPurse(SETTINGS, { address: FIRST });
  purse.requireAddress(SECOND);
  for (const address of [TAPROOT, ON_TESTNET, SECOND.toUpperCase(), `${SECOND.slice(0, -1)}q`, ""])
    expect(() => purse.requireAddress(address)).toThrow(
      /is not a P2WPKH address|is not an address on bitcoin-mainnet/,
    );
});

test("a payout address is of any standard type, on its own network", async () => {
  expect(scriptOf(TAPROOT, mainnet)).toBe(
    "512079be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798",
  );
  expect(scriptOf(FIRST.toUpperCase(), mainnet)).toBe(scriptOf(FIRST, mainnet));
  const p2sh = `a914${"22".repeat(20)}87`;
  const spellings = [addressOf(p2sh, litecoin), addressOf(p2sh, mainnet)];
  expect(spellings.map((address) => [address[0], scriptOf(address, litecoin)])).toEqual([
    ["M", p2sh],
    ["3", p2sh],
  ]);
  const anchor = "bc1pfeessrawgf";
  for (const payout_address of [
    ON_TESTNET,
    TAPROOT_WITH_OLD_CHECKSUM,
    anchor,
    spellings[0],
    addressOf(p2sh, testnet),
  ]) {
    await expect(openBitcoinPurse({ ...SETTINGS, payout_address }, { address: FIRST })).rejects.toThrow(
      `payout_address "${payout_address}" is not a standard address on bitcoin-mainnet`,
    );
  }
});

test("dust is what Core takes for it", () => {
  const scripts = [scriptOf(FIRST, mainnet), scriptOf(TAPROOT, mainnet), `76a914${"33".repeat(20)}88ac`];
  expect(scripts.map((script) => dustOf(script, mainnet))).toEqual([294n, 330n, 546n]);
  expect(dustOf(scripts[0], litecoin)).toBe(2_940n);
});

describe("the lock", () => {
  const hash = "ab".repeat(32);
  const terms = termsOf(mainnet, FIRST, SECOND, hash, 0x70000001);
  const withTaker = (fields) => ({ ...terms, taker: { ...terms.taker, ...fields } });

  test("is this script", () => {
    const [sender, recipient] = [FIRST, SECOND].map((address) => toHex(keyHashOf(address)));
    expect(toHex(lockOf(terms, "taker", mainnet).script)).toBe(
      `20${referenceOf(terms)}7563820120` +
        `88a820${hash}8876a914${recipient}670401000070b17576a914${sender}6888ac`,
    );
  });

  test("has another address for another order", () => {
    const again = { ...terms, order: { ...terms.order, sequence: 2 } };
    expect(lockOf(again, "taker", mainnet).output).not.toBe(lockOf(terms, "taker", mainnet).output);
  });

  test("has a largest redeem that the dust rule allows for", () => {
    const lock = lockOf(withTaker({ deadline: "4294967295000000000" }), "taker", mainnet);
    const coins = [{ outpoint: `${hash}:0`, amount: 1n }];
    expect(sizeOf({ coins, items: redeemItems(lock, hash), rest: scriptOf(TAPROOT, mainnet) })).toBe(
      LARGEST_SPEND,
    );
  });

  test.each([
    [{ deadline: "1800000000000000001" }, "must be a whole second"],
    [{ deadline: "499999999000000000" }, "from 500000000 to 4294967295"],
    [{ deadline: "4294967296000000000" }, "from 500000000 to 4294967295"],
    [{ chain_id: "bitcoin-signet" }, "is not one of sat on bitcoin-mainnet"],
    [{ asset: { denom: "litoshi" } }, "is not one of sat on bitcoin-mainnet"],
    [{ recipient: ON_TESTNET }, "is not an address on bitcoin-mainnet"],
  ])("refuses %j", (fields, cause) => {
    expect(() => lockOf(withTaker(fields), "taker", mainnet)).toThrow(cause);
  });
});

describe("settings", () => {
  const read = (fields) =>
    checkedBitcoinSettings(
      bitcoinSide(parseExact(JSON.stringify({ ...SETTINGS, ...fields })), "quote"),
      "quote",
      "/swap",
    );

  test("have absolute paths, and read the same once stored", () => {
    const settings = read({ mnemonic_file: "../key", max_fee_rate: 12.5, decimals: 8 });
    expect(settings).toMatchObject({
      cookie_file: "/swap/cookie",
      mnemonic_file: "/key",
      max_fee_rate: "12.5",
    });
    expect(read(settings)).toEqual(settings);
  });

  test.each([
    [{ node: "http://me:hunter2@127.0.0.1:1" }, "quote.node must hold no user, password or query"],
    [{ node: "me:hunter2@127.0.0.1:1" }, "quote.node must be a URL such as"],
    [{ password: "hunter2" }, 'unknown field "password"'],
    [{ user: "me", password_file: "p" }, "needs either cookie_file, or user with password_file"],
    [{ cookie_file: null, user: "me" }, "needs either cookie_file, or user with password_file"],
    [{ confirmations: 0 }, "quote.confirmations must be a whole number from 1 to 100"],
    [{ decimals: 6 }, "quote.decimals must be"],
    [{ max_fee_rate: 0.0002 }, "quote.max_fee_rate must be from 1 to 999999 a vB"],
  ])("refuse %j, and repeat no password", (fields, cause) => {
    expect(() => read(fields)).toThrow(cause);
    expect(() => read(fields)).not.toThrow("hunter2");
  });
});
