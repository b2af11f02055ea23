import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { quoted } from "../exact-json";
import { bech32Address, integer, object, type Read, text } from "../shape";
import { StoredFormat } from "../stored-file";

const knownMarket = object({ trade_pair: text, address: bech32Address, deployment_block: integer(0) });

export type KnownMarket = Read<typeof knownMarket>;

const FORMAT = new StoredFormat("limitbook-market", 1, knownMarket);
const SUFFIX = ".market.json";
const MAX_PAIR_LENGTH = 65;

/** Safe on any file system, also one that ignores case. */
const fileName = (name: string): string => Buffer.from(name).toString("hex");

/** The markets known on one chain. Each has a file of its own, so processes can add side by side. */
export class MarketList {
  constructor(private readonly directory: string) {}

  add(market: KnownMarket): void {
    FORMAT.write(this.pathOf(market.trade_pair), market);
  }

  get(tradePair: string): KnownMarket {
    const market = tradePair.length <= MAX_PAIR_LENGTH && FORMAT.read(this.pathOf(tradePair));
    if (market) return market;
    const known = this.pairs().join(", ") || "none";
    throw new Error(`unknown market ${quoted(tradePair)}: add it with addmarket first (known: ${known})`);
  }

  /** Where the book that was read from a board's logs is kept. */
  bookPath({ address }: KnownMarket): string {
    return join(this.directory, `${encodeURIComponent(address)}.book.json`);
  }

  private pairs(): string[] {
    const names = existsSync(this.directory) ? readdirSync(this.directory) : [];
    return names.filter((name) => name.endsWith(SUFFIX)).map((name) => Buffer.from(name, "hex").toString());
  }

  private pathOf(tradePair: string): string {
    return join(this.directory, fileName(tradePair) + SUFFIX);
  }
}
