// Sets up tests/contracts/convention-pool.ts.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { assetName, coinsOf } from "../../../host/client/asset";

/** The rules with which the test pool checks a swap as these pools' sources do. */
export const POOLS = {
  "Oraiswap's pair": ["divides"],
  "Astroport's xyk pair": ["caps_spread"],
  "Astroport's concentrated pair": ["after_commission", "caps_spread", "concentrated"],
  "Terraswap's pair": ["after_commission", "scales", "lists_decimals", "rounds_commission_up"],
  "a pair that scales and checks before commission": ["scales", "lists_decimals"],
  "a pair that lists decimals and does not scale": ["after_commission", "lists_decimals"],
};

export const setRules = (chain, sender: string, pool: string, rules: string[]) =>
  chain.execute(sender, pool, {
    set_rules: btoa(JSON.stringify(Object.fromEntries(rules.map((rule) => [rule, true])))),
  });

export async function createTestPool(chain, sender: string, reserves, decimals: number[], rules: string[]) {
  const wasm = readFileSync(join(__dirname, "../../../build/test/convention_pool.wasm"));
  const { codeId } = await chain.upload(sender, wasm, "auto");
  const msg = {
    names: reserves.map(assetName),
    is_token: reserves.map((reserve) => "token" in reserve),
    reserves: reserves.map(({ amount }) => `${amount}`),
    decimals,
  };
  const funds = coinsOf(reserves);
  const { contractAddress } = await chain.instantiate(sender, codeId, msg, "pool", "auto", { funds });
  for (const { token, amount } of reserves.filter((reserve) => "token" in reserve)) {
    await chain.execute(sender, token, { transfer: { recipient: contractAddress, amount: `${amount}` } });
  }
  await setRules(chain, sender, contractAddress, rules);
  return contractAddress;
}

/** What the rule `concentrated` pays. */
export function concentratedReturn(reserveIn: bigint, reserveOut: bigint, offer: bigint): bigint {
  const near = offer < reserveIn / 20n ? offer : reserveIn / 20n;
  const deepIn = 20n * reserveIn + near;
  const nearReturn = (20n * reserveOut * near) / deepIn;
  const farOut = ((20n * reserveOut - nearReturn) * reserveIn) / deepIn;
  const gross = nearReturn + (farOut * (offer - near)) / (reserveIn + offer - near);
  return gross - (gross * (2_600n + (1_900n * offer) / (reserveIn + offer))) / 1_000_000n;
}
