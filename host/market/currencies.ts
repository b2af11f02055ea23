// Finds the asset that a word means, and the word for an asset.
import { addressPrefix, type Asset, type AssetInfo, assetName, sameAsset } from "../client/asset";
import type { ChainReader } from "../client/chain-client";
import { unlessRefused } from "../client/errors";
import { isDenom } from "../client/gas-price";
import { amountOf, type Currency, MAX_DECIMALS, type Pair, showAmount, unnamed } from "./currency";
import { PhraseError, readPhrase, wordsOf } from "./phrase";

export interface PairInfo {
  readonly base: AssetInfo;
  readonly quote: AssetInfo;
}

/** What its user knows of one chain. Lists are oldest first. */
export interface Directory {
  currencies(): readonly Currency[];
  /** From a registry, where symbols may repeat. The user's own come first. */
  readonly listed?: readonly Currency[];
  /** The ways round that pairs have been typed. */
  pairs(): readonly PairInfo[];
  /** Whether there are any coins of this denom to be had. */
  isInCirculation(denom: string): Promise<boolean>;
}

/** Whether the two are this pair's assets, either way round. */
export const isOfPair = ({ base, quote }: PairInfo, first: AssetInfo, second: AssetInfo): boolean =>
  (sameAsset(base, first) && sameAsset(quote, second)) ||
  (sameAsset(base, second) && sameAsset(quote, first));

export const infoOfPair = ({ base, quote }: Pair): PairInfo => ({ base: base.info, quote: quote.info });

export class Currencies {
  private readonly decimalsByToken = new Map<string, unknown>();

  constructor(
    private readonly chain: Pick<ChainReader, "queryContractSmart">,
    private readonly directory: Directory,
  ) {}

  /** In the order in which they were first named. A symbol means what it was last given to. */
  known(): Currency[] {
    const all = this.directory.currencies();
    return [...new Map(all.map((currency) => [currency.symbol.toUpperCase(), currency])).values()];
  }

  /** Those of the registry that go by their symbol: no other has it, and the user has not given it away. */
  listed(): Currency[] {
    return (this.directory.listed ?? []).filter((currency) => this.goesBySymbol(currency));
  }

  /** Whether the registry gives this symbol to any asset. */
  isListedSymbol(symbol: string): boolean {
    return this.listedAs(symbol).length > 0;
  }

  bySymbol(symbol: string): Currency | undefined {
    return this.known().find((currency) => currency.symbol.toUpperCase() === symbol.toUpperCase());
  }

  /**
   * A symbol; a token's address, counted by its own decimals; or a denom, counted in smallest units. Any
   * misspelt word looks like a denom, so one that nobody holds passes only with `mayBeNew`.
   */
  async resolve(text: string, { mayBeNew = false }: { mayBeNew?: boolean } = {}): Promise<Currency> {
    const found = await this.find(text);
    if (found) return found;
    // A word in capitals is a symbol that nobody has named, far more often than it is a denom.
    const looksLikeDenom = isDenom(text) && /^[a-z]/.test(text);
    if (looksLikeDenom && mayBeNew) return unnamed({ denom: text });
    const symbols = this.known().map(({ symbol }) => symbol);
    const cause = looksLikeDenom ? `nobody holds the denom ${text}; ` : "";
    throw new Error(
      `unknown asset ${JSON.stringify(text)}: ${cause}give a denom, a token's address or a symbol ` +
        `(${symbols.join(", ") || "none yet"}); "limitbook asset add" names one`,
    );
  }

  /** `ATOM USD` or `ATOM/USD`. */
  async readPair(texts: readonly string[]): Promise<Pair> {
    const words = wordsOf(texts).filter((word) => word !== "/");
    const isJoined = words.length === 1 && words[0].includes("/") && !(await this.find(words[0]));
    const [first, second] = isJoined ? await this.splitPair(words[0]) : readPhrase(words, "<asset> <quote>");
    const [base, quote] = [await this.resolve(first), await this.resolve(second)];
    if (sameAsset(base.info, quote.info)) throw new Error(`same asset on both sides: ${first} and ${second}`);
    return { base, quote };
  }

  async readAssetOrPair(texts: readonly string[]): Promise<Currency | Pair> {
    const [first, ...others] = wordsOf(texts);
    if (others.length > 0) return this.readPair(texts);
    return first.includes("/") ? ((await this.find(first)) ?? this.readPair(texts)) : this.resolve(first);
  }

  /** `41`, `41USD` or `41 USD`, where the asset is settled already. `what` names the amount in an error. */
  async readUnits(text: string, currency: Currency, what: string): Promise<bigint> {
    const [amount, name, ...others] = wordsOf([text]);
    if (name === undefined || others.length > 0 || /^\d/.test(name)) return amountOf(text, currency).amount;
    const typed = await this.resolve(name);
    if (sameAsset(typed.info, currency.info)) return amountOf(amount, typed).amount;
    throw new Error(`${what} is an amount of ${currency.symbol}, not of ${typed.symbol}`);
  }

  /** How to show an asset. A token's own symbol is not used, because any token can claim any symbol. */
  async describe(info: AssetInfo): Promise<Currency> {
    return (
      this.named(info) ??
      unnamed(info, "token" in info ? await unlessRefused(this.tokenDecimals(info.token)) : 0)
    );
  }

  async show(asset: Asset): Promise<string> {
    return showAmount(asset.amount, await this.describe(asset));
  }

  /** The way round that the pair was last typed. Failing that, the asset named first is the quote, or else `second`. */
  async pairOf(first: AssetInfo, second: AssetInfo): Promise<Pair> {
    const rank = (asset: AssetInfo): number =>
      this.known().findIndex(({ info }) => sameAsset(info, asset)) + 1 || Infinity;
    const { base, quote } =
      this.directory.pairs().findLast((pair) => isOfPair(pair, first, second)) ??
      (rank(first) < rank(second) ? { base: second, quote: first } : { base: first, quote: second });
    return { base: await this.describe(base), quote: await this.describe(quote) };
  }

  /** The contract writes amounts as in `40uusd`. This puts those of named assets in whole coins. */
  inWholeCoins(text: string): string {
    return text.replace(/(?<=^|\s)(\d+)([a-z][\w/:.-]*\w)/gi, (written, units: string, name: string) => {
      const currency = this.named({ denom: name }) ?? this.named({ token: name });
      return currency ? showAmount(BigInt(units), currency) : written;
    });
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

  private named(asset: AssetInfo): Currency | undefined {
    const isIt = ({ info }: Currency): boolean => sameAsset(info, asset);
    const listed = this.directory.listed?.find(isIt);
    return this.known().find(isIt) ?? (listed && this.goesBySymbol(listed) ? listed : undefined);
  }

  private listedAs(symbol: string): Currency[] {
    return (this.directory.listed ?? []).filter((each) => each.symbol.toUpperCase() === symbol.toUpperCase());
  }

  private goesBySymbol({ symbol }: Currency): boolean {
    return this.listedAs(symbol).length === 1 && !this.bySymbol(symbol);
  }

  /** It never guesses: between two assets, or between whole coins and smallest units as with `INJ` and `inj`. */
  private async findListed(text: string): Promise<Currency | undefined> {
    const found = this.listedAs(text);
    if (found.length === 0) return undefined;
    if (found.length > 1) {
      const names = found.map(({ info }) => assetName(info)).join(", ");
      throw new Error(`the chain registry has several ${text}: ${names}; choose with "limitbook asset add"`);
    }
    if (found[0].symbol !== text && isDenom(text) && (await this.directory.isInCirculation(text))) {
      throw new Error(`${text} is both a denom and a symbol; write ${found[0].symbol} for whole coins`);
    }
    return found[0];
  }

  private async find(text: string): Promise<Currency | undefined> {
    const named = this.bySymbol(text) ?? (await this.findListed(text));
    if (named) return named;
    if (addressPrefix(text)) {
      const token = text.toLowerCase();
      return this.named({ token }) ?? unnamed({ token }, await this.tokenDecimals(token));
    }
    const info = { denom: text };
    const exists = this.named(info) ?? (isDenom(text) && (await this.directory.isInCirculation(text)));
    return exists ? unnamed(info) : undefined;
  }

  /** A denom may have slashes of its own, so each is tried. */
  private async splitPair(text: string): Promise<string[]> {
    const splits = [...text.matchAll(/\//g)].map(({ index }) => [
      text.slice(0, index),
      text.slice(index + 1),
    ]);
    if (splits.length === 1) return splits[0];
    const readings: string[][] = [];
    for (const [first, second] of splits) {
      // The address inside a denom need not be a token's.
      if ((await unlessRefused(this.find(first))) && (await unlessRefused(this.find(second)))) {
        readings.push([first, second]);
      }
    }
    if (readings.length === 1) return readings[0];
    const cause = readings.length === 0 ? "is not a pair of known assets" : "can be split in several ways";
    throw new PhraseError(`${JSON.stringify(text)} ${cause}; give the two assets as two words`);
  }
}
