import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseGasPrice } from "../../../host/client/gas-price";
import { Currencies } from "../../../host/market/currencies";
import { findChain } from "../../../host/network";
import { commandLine, MAIN } from "../cli/command-line";
import { MNEMONIC } from "./mock-node";

test.each([
  ["osmosis", "osmosis-1", "osmo", 118, "OSMO", "uosmo", 6],
  ["Neutron", "neutron-1", "neutron", 118, "NTRN", "untrn", 6],
  ["terra2", "phoenix-1", "terra", 330, "LUNA", "uluna", 6],
  ["injective", "injective-1", "inj", 60, "INJ", "inj", 18],
  ["osmosistestnet", "osmo-test-5", "osmo", 118, "OSMO", "uosmo", 6],
])("%s is known", (name, chainId, prefix, coinType, symbol, denom, decimals) => {
  const { settings, assets } = findChain(name);
  expect(settings).toMatchObject({ chainId, prefix, hdPath: `m/44'/${coinType}'/0'/0/0` });
  expect(parseGasPrice(settings.gasPrice).denom).toBe(denom);
  expect(assets).toContainEqual({ symbol, info: { denom }, decimals });
});

test("every gas price in the registry is read as it is written there", () => {
  const folder = join(dirname(require.resolve("chain-registry/package.json")), "mainnet");
  let count = 0;
  for (const name of readdirSync(folder).filter((entry) => !entry.includes("."))) {
    const files = readdirSync(join(folder, name));
    const chain = files.includes("chain.js") && jest.requireActual(join(folder, name, "chain.js")).default;
    const token = chain.chainId && chain.bech32Prefix && chain.fees?.feeTokens[0];
    if (!token?.lowGasPrice) continue;
    const { gasPrice } = findChain(name).settings;
    expect(parseGasPrice(gasPrice).denom).toBe(token.denom);
    expect(Number(gasPrice.slice(0, -token.denom.length))).toBe(
      Math.max(token.lowGasPrice, token.fixedMinGasPrice ?? 0),
    );
    count++;
  }
  expect(count).toBeGreaterThan(100);
});

test("a name that it lacks is refused, with those that are like it", () => {
  expect(() => findChain("mantra")).toThrow(/no chain named "mantra"; it has .*mantrachain/);
  expect(() => findChain("../mainnet/osmosis")).toThrow("no chain named");
});

test("a denom may have two letters", () => {
  expect(parseGasPrice("0.01om").denom).toBe("om");
  expect(() => parseGasPrice("0.01o")).toThrow("is not a number and a denom");
});

describe("a registry's symbols", () => {
  const coin = (symbol, denom, decimals) => ({ symbol, info: { denom }, decimals });
  const listed = [
    coin("INJ", "inj", 18),
    coin("ATOM", "ibc/1", 6),
    coin("USDC", "ibc/2", 6),
    coin("USDC", "ibc/3", 6),
  ];
  const isInCirculation = async (denom) => listed.some(({ info }) => info.denom === denom);
  const currenciesWith = (...own) =>
    new Currencies({}, { currencies: () => own, listed, pairs: () => [], isInCirculation });

  test("are read in any case, but never guessed at", async () => {
    const currencies = currenciesWith();
    expect([await currencies.resolve("INJ"), await currencies.resolve("atom")]).toEqual(listed.slice(0, 2));
    await expect(currencies.resolve("inj")).rejects.toThrow("inj is both a denom and a symbol; write INJ");
    await expect(currencies.resolve("USDC")).rejects.toThrow("has several USDC: ibc/2, ibc/3");
    expect(await currencies.show({ denom: "ibc/2", amount: 5n })).toBe("5 ibc/2");
    expect(await currencies.show({ denom: "ibc/1", amount: 5n })).toBe("0.000005 ATOM");
  });

  test("give way to the user's own", async () => {
    const currencies = currenciesWith(listed[3], coin("ATOM", "uatom", 6));
    expect(await currencies.resolve("USDC")).toEqual(listed[3]);
    expect(await currencies.show({ denom: "ibc/1", amount: 5n })).toBe("5 ibc/1");
  });
});

describe("the command", () => {
  const cli = commandLine();

  test.each(["--chain osmosis", "--chain-id osmosis-1", "--max-gas-price 1uosmo", "--spare-fills 5"])(
    "does not take %s to mean the embedded chain, or any node",
    (flag) =>
      expect(cli.text(`sell 1 ATOM at 1 USD ${flag}`)).rejects.toThrow(`${flag.split(" ")[0]} needs --node`),
  );

  test("gives a key's address on a named chain with no node", async () => {
    const file = join(cli.home, "key.txt");
    writeFileSync(file, MNEMONIC);
    const addressWith = async (flags) => (await cli.json(`atomic-swap key ${file} ${flags}`)).address;
    expect(await addressWith("--chain injective")).toBe("inj1npvwllfr9dqr8erajqqr6s0vxnk2ak55re90dz");
    expect(await addressWith("--chain osmosis")).toBe("osmo19rl4cm2hmr8afy4kldpxz3fka4jguq0a5m7df8");
    expect(await addressWith("--chain mantrachain --prefix inj")).toBe(await addressWith("--prefix inj"));
    expect((await cli.run(`atomic-swap key ${file} --hd-path m/44'/60'/0'/0/0`)).stderr).toContain(
      "another address",
    );
  });

  test("loads neither the registry nor CosmJS unless it needs them", () => {
    const script = `process.argv = ["", "", "book", "ATOM/USD", "--json", "--home", ${JSON.stringify(cli.home)}];
      process.on("exit", () => console.log(Object.keys(require.cache).join()));
      require(${JSON.stringify(MAIN)})`;
    const output = execFileSync(process.execPath, ["-e", script], { encoding: "utf8" });
    expect(output).toMatch(/"asks".*commander/s);
    expect(output).not.toMatch(/chain-registry|@cosmjs/);
  });
});
