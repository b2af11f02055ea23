// Fills an index of each size and times its reads, in a process whose heap is capped.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { getHeapStatistics } from "node:v8";
import { History } from "../history";
import type { HistoryJob, HistoryReport } from "./history";
import { MADE_UP, madeUpChain } from "./history-chain";
import { median } from "./median";

const MIB = 2 ** 20;
const ROUNDS = 31;
const PAGE = 50;
const { contract, account, pair, day } = MADE_UP;

/** Each with how often a round repeats it, and how many items it must give. */
const READS: Record<string, [read: (history: History) => unknown[], repeats: number, length: number]> = {
  "latest page of a pair": [(history) => history.trades({ pair, limit: PAGE }).items, 50, PAGE],
  "latest page of an account": [(history) => history.trades({ account, limit: PAGE }).items, 50, PAGE],
  "a day's candles of 1 minute": [
    (history) => history.candles(pair, { intervalMs: 60_000, ...day }),
    3,
    1_440,
  ],
  "a day's candles of 1 hour": [
    (history) => history.candles(pair, { intervalMs: 3_600_000, ...day }),
    100,
    24,
  ],
};

const report = (message: HistoryReport): void => void process.send!(message);

function microsecondsFor(history: History, name: string): number {
  const [read, repeats, length] = READS[name];
  const start = performance.now();
  for (let repeat = 0; repeat < repeats; repeat++) {
    if (read(history).length !== length) throw new Error(`${name} did not give ${length} items`);
  }
  return ((performance.now() - start) * 1_000) / repeats;
}

async function run({ sizes, directory }: HistoryJob): Promise<void> {
  const histories: History[] = [];
  let [peakHeap, fillSeconds] = [0, 0];
  const noteHeap = (): void => void (peakHeap = Math.max(peakHeap, process.memoryUsage().heapUsed));
  for (const size of sizes) {
    report({ progress: `indexing ${size} trades` });
    const start = performance.now();
    const history = await History.open({
      directory: join(directory, `${size}`),
      chain: madeUpChain(size),
      contract,
    });
    const { tradeCount, warnings } = await history.catchUp({ onProgress: noteHeap });
    if (tradeCount !== size || warnings.length > 0)
      throw new Error(`indexed ${tradeCount} of ${size} trades; ${warnings}`);
    fillSeconds = (performance.now() - start) / 1_000;
    histories.push(history);
  }
  const reads = Object.keys(READS).map((name) => {
    const rounds = Array.from({ length: ROUNDS }, () =>
      histories.map((history) => microsecondsFor(history, name)),
    );
    noteHeap();
    const microseconds = [0, 1].map((index) => median(rounds.map((round) => round[index])));
    return { name, microseconds, slowdown: median(rounds.map(([small, large]) => large / small)) };
  });
  for (const history of histories) await history.close();
  const largest = join(directory, `${sizes[1]}`);
  const fileMiB =
    readdirSync(largest).reduce((sum, name) => sum + statSync(join(largest, name)).size, 0) / MIB;
  const heapLimitMiB = getHeapStatistics().heap_size_limit / MIB;
  report({ result: { sizes, reads, fillSeconds, fileMiB, peakHeapMiB: peakHeap / MIB, heapLimitMiB } });
}

void run(JSON.parse(process.argv[2]));
