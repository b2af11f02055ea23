// The block of the command's last transaction, so that the next command reads nothing older.
// It is only an aid, so a file that cannot be read or written stops nothing.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** It bounds the harm if a reset of the chain goes unnoticed. */
const LASTS_MS = 5 * 60_000;

export class LastHeight {
  private readonly path: string;

  constructor(home: string, url: string, chainId: string) {
    // Local chains often share an id, and a URL may hold a provider's key.
    this.path = join(home, "heights", createHash("sha256").update(`${chainId} ${url}`).digest("hex"));
  }

  read(): { height: number; timeMs: number } | undefined {
    try {
      const { height, timeMs } = JSON.parse(readFileSync(this.path, "utf8"));
      const isFresh = Number.isSafeInteger(height) && Math.abs(Date.now() - timeMs) < LASTS_MS;
      return isFresh ? { height, timeMs } : undefined;
    } catch {
      return undefined;
    }
  }

  write(height: number): void {
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(this.path, JSON.stringify({ height, timeMs: Date.now() }));
    } catch {
      // The transaction has landed all the same.
    }
  }
}
