// The files of one chain id and contract. A chain that is reset gets a new one, and the old one stays as it is.
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { checkDatabase } from "../chain/store/directory";
import { sha256Hex } from "../client/sha256";
import { FORMAT, FORMAT_VERSION, type Head, KEY, Store } from "./store";

export class Files {
  private readonly stem: string;

  constructor(
    private readonly directory: string,
    private readonly chainId: string,
    private readonly contract: string,
  ) {
    try {
      mkdirSync(directory, { recursive: true });
    } catch (error) {
      throw new Error(`${directory} cannot hold a history: ${(error as Error).message}`, { cause: error });
    }
    this.stem = sha256Hex(`${chainId}\n${contract}`).slice(0, 32);
  }

  /** Newest first. */
  numbers(): number[] {
    return readdirSync(this.directory)
      .flatMap((name) => new RegExp(`^${this.stem}-(\\d+)\\.mdb$`).exec(name)?.[1] ?? [])
      .map(Number)
      .sort((a, b) => b - a);
  }

  nextNumber(): number {
    return (this.numbers()[0] ?? 0) + 1;
  }

  /** It is created if need be. */
  async open(number: number): Promise<Store> {
    const path = join(this.directory, `${this.stem}-${number}.mdb`);
    checkDatabase(path);
    const store = new Store(path);
    try {
      if (!store.get(KEY.head))
        store.write(() => store.get(KEY.head) ?? store.put(KEY.head, this.emptyHead()));
      store.refresh();
      this.check(path, store.head);
      return store;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  private emptyHead(): Head {
    const { chainId, contract } = this;
    const counts = { lastOrderId: 0, tradeCount: 0, accountCount: 0, pairCount: 0, unnamedTakers: 0 };
    return { format: FORMAT, version: FORMAT_VERSION, chainId, contract, seenAt: 0, ...counts };
  }

  private check(path: string, { format, version, chainId, contract }: Head): void {
    if (format !== FORMAT) throw new Error(`${path} is not a Limitbook history`);
    if (version !== FORMAT_VERSION) {
      throw new Error(
        `${path} holds a history of format version ${version}, and this release reads version ` +
          `${FORMAT_VERSION}; upgrade limitbook to open it`,
      );
    }
    if (chainId !== this.chainId || contract !== this.contract) {
      throw new Error(
        `${path} holds the history of ${contract} on ${chainId}, which is not what its name says`,
      );
    }
  }
}
