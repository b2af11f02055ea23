// A party's progress. It is stored before the step that it announces, and the chains say how far that got.
import { linkSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { bech32Address, list, object, optional, type Read, word } from "../board/shape";
import { readIfPresent, StoredFormat } from "../board/stored-file";
import { bytes32, nanos, terms } from "./terms";

const record = object({
  role: word("maker", "taker"),
  board: bech32Address,
  owner: bech32Address,
  stage: word(
    ...(["listening", "holding", "asking", "locking", "redeeming", "closing"] as const),
    ...(["traded", "refunded", "abandoned", "lost"] as const),
  ),
  terms: optional(terms),
  secret: optional(bytes32),
  /** The maker's: accounts of takers who did not finish. */
  barred: optional(list(object({ address: bech32Address, until: nanos }))),
});

export type SwapRecord = Read<typeof record>;

export interface RecordStore {
  readonly path: string;
  load(): SwapRecord | undefined;
  save(record: SwapRecord): void;
}

const FORMAT = new StoredFormat("limitbook-swap", 1, record);

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** A link appears whole or not at all, so the file is never seen without its process id. */
function claim(pidPath: string, path: string): void {
  const draft = `${pidPath}.${process.pid}`;
  writeFileSync(draft, String(process.pid));
  try {
    const holder = readIfPresent(pidPath);
    const pid = Number(holder);
    // In a container, a restarted process often has the id of the one that died.
    if (pid > 0 && pid !== process.pid && isRunning(pid)) {
      throw new Error(`${path} is in use by process ${pid}; if that is not a swap, remove ${pidPath}`);
    }
    if (holder !== undefined) rmSync(pidPath, { force: true });
    linkSync(draft, pidPath);
  } finally {
    rmSync(draft);
  }
}

/** For one process at a time: a second could overwrite the secret of a lock that the first has made. */
export function openRecordFile(path: string): RecordStore & { close(): void } {
  const pidPath = `${path}.pid`;
  mkdirSync(dirname(path), { recursive: true });
  claim(pidPath, path);
  return {
    path,
    load() {
      const found = FORMAT.read(path);
      const lacksTerms = !found?.terms && found?.stage !== "listening" && found?.stage !== "asking";
      const lacksSecret = !found?.secret && (found?.role === "taker" || found?.stage === "redeeming");
      if (found && (lacksTerms || lacksSecret)) {
        throw new Error(
          `cannot open ${path}: the stage ${found.stage} needs ${lacksTerms ? "terms" : "a secret"}`,
        );
      }
      return found;
    },
    save: (content) => FORMAT.write(path, content),
    close: () => rmSync(pidPath, { force: true }),
  };
}
