// Assets as people name them and count them.
import {
  addressPrefix,
  type Asset,
  type AssetInfo,
  assetName,
  infoOf,
  sameAsset,
  withAmount,
} from "../client/asset";
import type { ChainReader } from "../client/chain-client";
import { formatUnits, parseUnits } from "../client/decimal";
import { unlessRefused } from "../client/errors";
import { isDenom } from "../client/gas-price";
import type { Currency, Names } from "../cli/names";

export const MAX_DECIMALS = 38;

export const amountOf = (text: string, { info, decimals, symbol }: Currency): Asset =>
  withAmount(info, parseUnits(text, decimals, symbol));

export const showAmount = (units: bigint, { decimals, symbol }: Currency): string =>
  `${formatUnits(units, decimals)} ${symbol}`;

const inUnits = (info: AssetInfo): Currency => ({ symbol: assetName(info), info, decimals: 0 });

export class Currencies {
  private readonly decimalsByToken = new Map<string, unknown>();

  constructor(
    private readonly chain: ChainReader,
    private readonly names: Names,
    private readonly builtIn: readonly Currency[],
  ) {}

  /** In the order in which they were first named. A symbol means what it was last given to. */
  known(): Currency[] {
    const all = [...this.builtIn, ...this.names.list("asset")];
    return [...new Map(all.map((currency) => [currency.symbol.toUpperCase(), currency])).values()];
  }

  bySymbol(symbol: string): Currency | undefined {
    return this.known().find((currency) => currency.symbol.toUpperCase() === symbol.toUpperCase());
  }

  /** A symbol; a token's address, counted by its own decimals; or a denom, counted in smallest units. */
  async resolve(text: string): Promise<Currency> {
    const named = this.bySymbol(text);
    if (named) return named;
    if (addressPrefix(text)) {
      const token = text.toLowerCase();
      const named = this.known().find(({ info }) => sameAsset(info, { token }));
      return named ?? { symbol: token, info: { token }, decimals: await this.tokenDecimals(token) };
    }
    // A word in capitals is a symbol that nobody has named, far more often than it is a denom.
    if (isDenom(text) && /^[a-z]/.test(text)) return inUnits({ denom: text });
    const symbols = this.known().map(({ symbol }) => symbol);
    throw new Error(
      `unknown asset ${JSON.stringify(text)}: give a denom, a token's address or a symbol ` +
        `(${symbols.join(", ") || "none yet"}); "limitbook asset add" names one`,
    );
  }

  /** How to show an asset. A token's own symbol is not used, because any token can claim any symbol. */
  async describe(info: AssetInfo): Promise<Currency> {
    const named = this.known().find((currency) => sameAsset(currency.info, info));
    if (named) return named;
    const decimals = "token" in info ? await unlessRefused(this.tokenDecimals(info.token)) : 0;
    return { ...inUnits(infoOf(info)), decimals: decimals ?? 0 };
  }

  async show(asset: Asset): Promise<string> {
    return showAmount(asset.amount, await this.describe(asset));
  }

  /** Of two assets, the one that was named first is the one that prices are in. Otherwise it is `second`. */
  async baseAndQuote(first: AssetInfo, second: AssetInfo): Promise<[base: Currency, quote: Currency]> {
    const rank = (asset: AssetInfo): number =>
      this.known().findIndex(({ info }) => sameAsset(info, asset)) + 1 || Infinity;
    const [base, quote] = rank(first) < rank(second) ? [second, first] : [first, second];
    return [await this.describe(base), await this.describe(quote)];
  }

  async tokenDecimals(token: string): Promise<number> {
    if (!this.decimalsByToken.has(token)) {
      const answer = await unlessRefused(this.chain.queryContractSmart(token, { token_info: {} }));
      this.decimalsByToken.set(token, (answer as { decimals?: unknown } | undefined)?.decimals);
    }
    const decimals = this.decimalsByToken.get(token);
    if (
      typeof decimals === "number" &&
      Number.isInteger(decimals) &&
      decimals >= 0 &&
      decimals <= MAX_DECIMALS
    ) {
      return decimals;
    }
    throw new Error(`${token} is not a CW20 token: it does not answer token_info with its decimals`);
  }
}
