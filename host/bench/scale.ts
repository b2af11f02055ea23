import { fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface ScalePoint {
  readonly orders: number;
  /** The mean over a mix of submit, part fill, swap and cancel. */
  readonly microsecondsPerTransaction: number;
  /** That time over the time on a book of the first size, measured in alternating rounds. */
  readonly slowdown: number;
  readonly snapshotMicroseconds: number;
  /** The JavaScript heap after a collection. */
  readonly heapMiB: number;
  /** The most memory that the process has held so far; on disk this counts the mapped pages of the file. */
  readonly peakResidentMiB: number;
  /** Zero in memory. */
  readonly fileMiB: number;
}

export interface StoreScale {
  readonly points: readonly ScalePoint[];
  /** A long run on a book of steady size, and what the heap gained over it. */
  readonly longRun: { readonly transactions: number; readonly heapGrowthMiB: number };
}

export interface Scale {
  readonly memory: StoreScale;
  readonly disk: StoreScale;
}

export interface ScaleJob {
  readonly sizes: readonly number[];
  readonly transactionsPerRound: number;
  readonly warmUpTransactions: number;
  readonly longRunTransactions: number;
  /** Absent for a chain in memory. */
  readonly directory?: string;
}

export type ScaleReport = { readonly progress: string } | { readonly result: StoreScale };

export interface ScaleOptions {
  /** Counts of resting orders, rising, each a multiple of 100. */
  readonly sizes?: readonly number[];
  readonly onProgress?: (text: string) => void;
}

/** The warm-up is longer than the history that is kept, which therefore has stopped growing. */
const IN_MEMORY = { transactionsPerRound: 800, warmUpTransactions: 12_000, longRunTransactions: 200_000 };
/** Fewer, because each waits for the disk. */
const ON_DISK = { transactionsPerRound: 80, warmUpTransactions: 2_000, longRunTransactions: 10_000 };

/** Each store gets a process of its own, so that its memory is its own. */
function runJob(job: ScaleJob, onProgress: (text: string) => void): Promise<StoreScale> {
  return new Promise((resolve, reject) => {
    const worker = fork(join(__dirname, "scale-worker.js"), [JSON.stringify(job)], {
      execArgv: ["--expose-gc"],
    });
    let result: StoreScale | undefined;
    worker.on("message", (report: ScaleReport) => {
      if ("result" in report) result = report.result;
      else onProgress(`${job.directory ? "on disk" : "in memory"}: ${report.progress}`);
    });
    worker.on("error", reject);
    worker.on("close", (code, signal) =>
      result ? resolve(result) : reject(new Error(`the scale run ended with ${signal ?? `code ${code}`}`)),
    );
  });
}

/** The limit order contract on a growing book, on chains with default options. */
export async function measureScale(options: ScaleOptions = {}): Promise<Scale> {
  const { sizes = [10_000, 100_000, 1_000_000], onProgress = () => {} } = options;
  const directory = mkdtempSync(join(tmpdir(), "limitbook-scale-"));
  try {
    return {
      memory: await runJob({ sizes, ...IN_MEMORY }, onProgress),
      disk: await runJob({ sizes, ...ON_DISK, directory }, onProgress),
    };
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
