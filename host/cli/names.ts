// What the command remembers of each chain. Lines are only ever appended, so processes can share the file.
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { AssetInfo } from "../client/asset";
import type { PairInfo } from "../market/currencies";
import type { Currency } from "../market/currency";

interface Entries {
  account: { readonly name: string };
  asset: Currency;
  /** `isDefault` marks one that was deployed unasked, which never replaces another. */
  contract: { readonly address: string; readonly isDefault?: boolean };
  /** A denom that `fund` minted. */
  denom: { readonly denom: string };
  /** An account of `limitbook node`. Its address comes from a key, and not from its name. */
  keyed: { readonly name: string; readonly address: string };
  /** The way round that an order was typed. Fills do not record it, nor do orders on the first release's code. */
  pair: PairInfo;
  pool: { readonly address: string; readonly assets: readonly AssetInfo[] };
}

interface Entry {
  readonly version: number;
  readonly chain: string;
  readonly kind: keyof Entries;
  readonly value: unknown;
}

const FORMAT_VERSION = 1;

function readEntries(path: string): Entry[] {
  if (!existsSync(path)) return [];
  return readFileSync(path, "utf8")
    .split("\n")
    .flatMap((line, index) => {
      if (line.trim() === "") return [];
      let entry: Entry | null = null;
      try {
        entry = JSON.parse(line.trim());
      } catch {
        // Refused below.
      }
      if (entry?.version === FORMAT_VERSION && entry.value) return [entry];
      throw new Error(
        Number(entry?.version) > FORMAT_VERSION
          ? `${path} has format version ${entry?.version}, and this release reads ${FORMAT_VERSION}; upgrade limitbook`
          : `${path}, line ${index + 1}: the line is damaged; mend or remove it`,
      );
    });
}

export class Names {
  private entries: Entry[];

  /** Without a `home`, nothing is kept. */
  constructor(
    private readonly home: string | undefined,
    private readonly chain: string,
  ) {
    this.entries = home === undefined ? [] : readEntries(join(home, "names.jsonl"));
  }

  /** Takes in what other processes have added since. */
  reload(): void {
    if (this.home !== undefined) this.entries = readEntries(join(this.home, "names.jsonl"));
  }

  /** Oldest first. */
  list<Kind extends keyof Entries>(kind: Kind): Entries[Kind][] {
    return this.entries
      .filter((entry) => entry.chain === this.chain && entry.kind === kind)
      .map(({ value }) => value as Entries[Kind]);
  }

  add<Kind extends keyof Entries>(kind: Kind, value: Entries[Kind]): void {
    const entry = { version: FORMAT_VERSION, chain: this.chain, kind, value };
    if (this.home === undefined) return void this.entries.push(entry);
    const path = join(this.home, "names.jsonl");
    mkdirSync(this.home, { recursive: true });
    appendFileSync(path, `${JSON.stringify(entry)}\n`, { flush: true });
    this.entries = readEntries(path);
  }
}
