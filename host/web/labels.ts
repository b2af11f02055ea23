// Gives each asset a label that no other has. Anyone can make a token that calls itself USD.
import { addressPrefix, type AssetInfo, assetName, sameAsset } from "../client/asset";
import type { ChainReader } from "../client/chain-client";
import { unlessRefused } from "../client/errors";
import { isDenom } from "../client/gas-price";
import type { Currencies, PairInfo } from "../market/currencies";
import { keyOf, type Listed, type Market } from "./wire";

const MAX_CLAIM_LENGTH = 12;
const MAX_DENOM_LENGTH = 20;
const MAX_REMEMBERED = 5_000;

function infoOfKey(key: string): AssetInfo {
  const [, kind, name = ""] = /^(coin|token):(.+)$/.exec(key) ?? [];
  if (kind === "coin" && isDenom(name)) return { denom: name };
  if (kind === "token" && addressPrefix(name)) return { token: name.toLowerCase() };
  throw new Error(`${JSON.stringify(key.slice(0, 80))} names no asset`);
}

export class Labels {
  private readonly unnamed = new Map<string, string>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly chain: Pick<ChainReader, "queryContractSmart">,
    private readonly currencies: Currencies,
  ) {}

  async of(info: AssetInfo): Promise<Listed> {
    const currency = await this.currencies.describe(info);
    const isNamed = currency.symbol !== assetName(info);
    const symbol = isNamed ? currency.symbol : await this.labelOfUnnamed(info);
    return { ...currency, symbol, key: keyOf(info), isNamed };
  }

  async market({ base, quote }: PairInfo): Promise<Market> {
    return { base: await this.of(base), quote: await this.of(quote) };
  }

  /** Reads what `marketKey` wrote. */
  async marketOfKey(key: string): Promise<Market> {
    const [base, quote, ...others] = key.split(",").map(infoOfKey);
    if (!quote || others.length > 0 || sameAsset(base, quote))
      throw new Error("a market is two different assets");
    for (const info of [base, quote]) if ("token" in info) await this.currencies.tokenDecimals(info.token);
    return this.market({ base, quote });
  }

  private async labelOfUnnamed(info: AssetInfo): Promise<string> {
    const key = keyOf(info);
    if (!this.unnamed.has(key)) {
      const short = await this.shortLabel(info);
      if (this.unnamed.size >= MAX_REMEMBERED) return key;
      // Another request may have labelled it meanwhile. The end of an address can be forged too.
      if (!this.unnamed.has(key)) this.unnamed.set(key, this.taken.has(short.toUpperCase()) ? key : short);
      this.taken.add(short.toUpperCase());
    }
    const label = this.unnamed.get(key)!;
    const isIt = ({ symbol }: { symbol: string }): boolean => symbol.toUpperCase() === label.toUpperCase();
    return this.currencies.known().some(isIt) || this.currencies.isListedSymbol(label) ? key : label;
  }

  private async shortLabel(info: AssetInfo): Promise<string> {
    if ("denom" in info) {
      const { denom } = info;
      // A denom that holds a colon could be spelt like another asset's key.
      if (denom.includes(":")) return keyOf(info);
      return denom.length > MAX_DENOM_LENGTH ? `${denom.slice(0, 10)}…${denom.slice(-8)}` : denom;
    }
    const answer = await unlessRefused(this.chain.queryContractSmart(info.token, { token_info: {} }));
    const { symbol } = Object(answer) as { symbol?: unknown };
    // Printable ASCII alone: no letter that only looks like another, and nothing that turns the text round.
    const claim = typeof symbol === "string" ? symbol.slice(0, MAX_CLAIM_LENGTH).replace(/[^!-~]/g, "?") : "";
    return `${claim || "token"} (…${info.token.slice(-6)})`;
  }
}
