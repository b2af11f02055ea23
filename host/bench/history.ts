// Reading the history index must not get slower as it grows.
import { fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { grouped, table } from "../cli/table";

export interface HistoryScale {
  readonly sizes: readonly [number, number];
  /** Medians over alternating rounds: the time at each size, and the ratio of the two. */
  readonly reads: readonly {
    readonly name: string;
    readonly microseconds: number[];
    readonly slowdown: number;
  }[];
  /** These two are of the larger index. */
  readonly fillSeconds: number;
  readonly fileMiB: number;
  /** The most that was seen after a batch or a read, garbage included. */
  readonly peakHeapMiB: number;
  readonly heapLimitMiB: number;
}

export interface HistoryJob {
  readonly sizes: readonly [number, number];
  readonly directory: string;
}

export type HistoryReport = { readonly progress: string } | { readonly result: HistoryScale };

const MAX_SLOWDOWN = 2;
const MAX_HEAP_MIB = 256;
/** V8's limit is the old space and three of the young ones. */
const HEAP_FLAGS = ["--max-old-space-size=200", "--max-semi-space-size=16"];

function runJob(job: HistoryJob, onProgress: (text: string) => void): Promise<HistoryScale> {
  return new Promise((resolve, reject) => {
    const worker = fork(join(__dirname, "history-worker.js"), [JSON.stringify(job)], {
      execArgv: HEAP_FLAGS,
    });
    let result: HistoryScale | undefined;
    worker.on("message", (report: HistoryReport) => {
      if ("result" in report) result = report.result;
      else onProgress(report.progress);
    });
    worker.on("error", reject);
    worker.on("close", (code, signal) =>
      result ? resolve(result) : reject(new Error(`the history run ended with ${signal ?? `code ${code}`}`)),
    );
  });
}

/** It fails if a read takes more than twice as long at the larger size, or the heap does not suffice. */
export async function measureHistory(
  options: { sizes?: readonly [number, number]; onProgress?: (text: string) => void } = {},
): Promise<HistoryScale> {
  const { sizes = [10_000, 1_000_000], onProgress = () => {} } = options;
  const directory = mkdtempSync(join(tmpdir(), "limitbook-history-"));
  try {
    const figures = await runJob({ sizes, directory }, onProgress);
    if (
      figures.heapLimitMiB < MAX_HEAP_MIB &&
      figures.reads.every(({ slowdown }) => slowdown <= MAX_SLOWDOWN)
    ) {
      return figures;
    }
    const bounds = `${MAX_SLOWDOWN} times the time, in under ${MAX_HEAP_MIB} MiB of heap`;
    throw new Error([`the history is past its bounds of ${bounds}`, ...historyTables(figures)].join("\n"));
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

export function historyTables(figures: HistoryScale): string[] {
  const { sizes, reads, fillSeconds, fileMiB, peakHeapMiB, heapLimitMiB } = figures;
  const whole = (figure: number): string => grouped(Math.round(figure));
  return [
    "The history index, in microseconds a read",
    "",
    ...table(
      [
        ["Read", "left"],
        ...sizes.map((size): [string, "right"] => [`${grouped(size)} trades`, "right"]),
        ["Ratio", "right"],
      ],
      reads.map(({ name, microseconds, slowdown }) => [
        name,
        ...microseconds.map(whole),
        `${slowdown.toFixed(2)}×`,
      ]),
    ),
    "",
    `Indexing ${grouped(sizes[1])} trades took ${whole(fillSeconds)} s and ${whole(fileMiB)} MiB of disk. ` +
      `The heap was capped at ${whole(heapLimitMiB)} MiB, and the most seen was ${whole(peakHeapMiB)} MiB.`,
    "",
  ];
}
