import { checkMeanings } from "../../../host/swap/meaning";

const purse = (denom, decimals, symbol = undefined, more = {}) => ({
  ...{ asset: { denom }, decimals, chainId: "lux-1", isBitcoin: false, ...more },
  namings: async () => (symbol ? [{ symbol, decimals: more.isBitcoin ? 8 : 6 }] : []),
});
const litecoin = (chainId) => purse("litoshi", 8, "LTC", { chainId, isBitcoin: true });
const [LUX, SAT] = [purse("ulux", 6, "LUX"), purse("sat", 8)];

test.each([
  [
    "LUX/USD",
    purse("uusd", 6, "USD"),
    LUX,
    "base and quote are exchanged: the order says LUX, but base names uusd",
  ],
  ["LUX/LTC", litecoin("litecoin-regtest"), LUX, "base and quote are exchanged: the order says LUX"],
  ["LUX/BTC", LUX, litecoin("litecoin-mainnet"), "the order says BTC, but quote names litoshi, which is LTC"],
  ["lux/BTC", purse("ulux", 0, "LUX"), SAT, "base.decimals is 0, but lux (ulux) has 6"],
])("%s is refused (%#)", (pair, base, quote, cause) =>
  expect(checkMeanings(pair, base, quote)).rejects.toThrow(cause),
);

test.each([
  ["LUX/BTC", LUX, SAT, 0],
  ["inj/BTC", purse("inj", 0, "INJ"), SAT, 0],
  ["wUSDC/USDC", purse("wrapped", 6, "USDC"), purse("uusdc", 6), 1],
  // Stand-ins on test chains.
  ["LUX/BTC", LUX, LUX, 1],
  ["LUX/BTC", LUX, litecoin("litecoin-regtest"), 1],
])("%s passes (%#)", async (pair, base, quote, doubts) =>
  expect(await checkMeanings(pair, base, quote)).toHaveLength(doubts),
);
