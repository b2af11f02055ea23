// What the Cosmos chain registry says of a chain. It is read from the `chain-registry` package, never fetched.
import { addressPrefix, type AssetInfo } from "../client/asset";
import { formatUnits, powerOfTen } from "../client/decimal";
import { isDenom } from "../client/gas-price";
import { pathOfCoinType } from "./key-type";

export interface KnownChain {
  /** For `connectNode`, beside a URL. */
  readonly settings: {
    readonly chainId: string;
    readonly prefix: string;
    readonly hdPath: string;
    readonly gasPrice?: string;
  };
  /** Two may have the same symbol. */
  readonly assets: readonly {
    readonly symbol: string;
    readonly info: AssetInfo;
    readonly decimals: number;
  }[];
}

interface FeeToken {
  readonly denom: string;
  readonly fixedMinGasPrice?: number;
  readonly lowGasPrice?: number;
  readonly averageGasPrice?: number;
}

interface ChainEntry {
  readonly chainType?: string;
  readonly chainId?: string;
  readonly bech32Prefix?: string;
  readonly slip44?: number;
  readonly fees?: { readonly feeTokens: readonly FeeToken[] };
}

interface AssetEntry {
  readonly base: string;
  readonly symbol: string;
  readonly display: string;
  readonly typeAsset?: string;
  readonly denomUnits: readonly { readonly denom: string; readonly exponent: number }[];
}

const NETWORKS = ["mainnet", "testnet", "devnet"];
const DEFAULT_COIN_TYPE = 118;
const MAX_SUGGESTIONS = 8;

/** The registry has prices as JSON numbers. Their shortest spelling is the one that was written there. */
function spelled(price: number): string {
  const [mantissa, exponent] = price.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const scale = digits.length - 1 - Number(exponent);
  return formatUnits(BigInt(digits) * powerOfTen(Math.max(0, -scale)), Math.max(0, scale));
}

/** The lowest that the chain is said to take. The sender pays more when it must. */
function gasPriceOf(token: FeeToken | undefined): string | undefined {
  if (!token || !isDenom(token.denom)) return undefined;
  const { fixedMinGasPrice, lowGasPrice, averageGasPrice } = token;
  const price = Math.max(fixedMinGasPrice ?? 0, lowGasPrice ?? 0) || (averageGasPrice ?? fixedMinGasPrice);
  return price === undefined ? undefined : spelled(price) + token.denom;
}

/** None if it is neither a coin nor a CW20 token, if its decimals are not plain, or if its symbol is no word of its own. */
function assetsOf({ base, symbol, display, typeAsset, denomUnits }: AssetEntry): KnownChain["assets"] {
  const decimals = denomUnits.find(({ denom }) => denom === display)?.exponent;
  const isInDoubt = decimals === 0 && denomUnits.length > 1;
  const token = base.replace(/^cw20:/, "");
  if (decimals === undefined || isInDoubt || symbol === base || !/^[A-Za-z][\w.-]*$/.test(symbol)) return [];
  if (typeAsset === "cw20") return addressPrefix(token) ? [{ symbol, info: { token }, decimals }] : [];
  return isDenom(base) && token === base ? [{ symbol, info: { denom: base }, decimals }] : [];
}

/** By its name in the registry, such as `osmosis` or `neutrontestnet`. It needs Node, and loads that chain alone. */
export function findChain(name: string): KnownChain {
  const { existsSync, readdirSync } = process.getBuiltinModule("node:fs");
  const { dirname, join } = process.getBuiltinModule("node:path");
  const load = process.getBuiltinModule("node:module").createRequire(__filename);
  const root = dirname(load.resolve("chain-registry/package.json"));
  const folders = new Map(
    NETWORKS.flatMap((network) =>
      readdirSync(join(root, network)).map((entry) => [entry, join(root, network, entry)] as const),
    ).filter(([entry]) => !entry.includes(".")),
  );
  const wanted = String(name).toLowerCase();
  const folder = folders.get(wanted);
  if (!folder) {
    const similar = [...folders.keys()].filter((known) => known.startsWith(wanted.slice(0, 4)));
    const advice = similar.length > 0 ? `; it has ${similar.slice(0, MAX_SUGGESTIONS).join(", ")}` : "";
    throw new Error(`the chain registry has no chain named ${JSON.stringify(name)}${advice}`);
  }
  const read = <T>(file: string): T | undefined =>
    existsSync(join(folder, file)) ? load(join(folder, file)).default : undefined;
  const { chainId, bech32Prefix: prefix, slip44, fees } = read<ChainEntry>("chain.js") ?? {};
  if (!chainId || !prefix) throw new Error(`the chain registry gives ${wanted} no chain id or no prefix`);
  const hdPath = pathOfCoinType(slip44 ?? DEFAULT_COIN_TYPE);
  return {
    settings: { chainId, prefix, hdPath, gasPrice: gasPriceOf(fees?.feeTokens[0]) },
    assets: read<{ assets: AssetEntry[] }>("asset-list.js")?.assets.flatMap(assetsOf) ?? [],
  };
}
