// The process that scale.ts starts for one store.
import { statSync } from "node:fs";
import { join } from "node:path";
import { Chain } from "../chain";
import { median } from "./median";
import type { ScaleJob, ScalePoint, ScaleReport, StoreScale } from "./scale";
import { ScaleBook, TRANSACTIONS_PER_CYCLE } from "./scale-book";

const ROUNDS = 15;
const SNAPSHOTS = 1_000;

const job: ScaleJob = JSON.parse(process.argv[2]);
const report = (message: ScaleReport): Promise<unknown> =>
  new Promise((sent) => process.send!(message, sent));
const toMiB = (bytes: number): number => Math.round((10 * bytes) / 2 ** 20) / 10;

function heapBytes(): number {
  gc!();
  gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function openBook(name: string): Promise<ScaleBook> {
  return ScaleBook.deploy(job.directory ? await Chain.open(join(job.directory, name)) : new Chain());
}

async function microsecondsEach(count: number, work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  for (let i = 0; i < count; i++) await work();
  return (1_000 * (performance.now() - start)) / count;
}

const trade = async (book: ScaleBook, transactions: number): Promise<number> =>
  (await microsecondsEach(transactions / TRANSACTIONS_PER_CYCLE, () => book.cycle())) /
  TRANSACTIONS_PER_CYCLE;

async function measureLongRun(book: ScaleBook): Promise<StoreScale["longRun"]> {
  await report({ progress: `a run of ${job.longRunTransactions} transactions` });
  await trade(book, job.warmUpTransactions);
  const before = heapBytes();
  await trade(book, job.longRunTransactions);
  return { transactions: job.longRunTransactions, heapGrowthMiB: toMiB(heapBytes() - before) };
}

async function measurePoint(book: ScaleBook, reference: ScaleBook, orders: number): Promise<ScalePoint> {
  await report({ progress: `placing ${orders} orders` });
  await book.growTo(orders);
  const rounds: { own: number; reference: number }[] = [];
  const transactions = job.transactionsPerRound;
  while (rounds.length < ROUNDS) {
    rounds.push({ own: await trade(book, transactions), reference: await trade(reference, transactions) });
  }
  return {
    orders,
    microsecondsPerTransaction: Math.round(median(rounds.map(({ own }) => own))),
    slowdown: median(rounds.map((round) => round.own / round.reference)),
    snapshotMicroseconds: await microsecondsEach(SNAPSHOTS, () => book.chain.snapshot()),
    heapMiB: toMiB(heapBytes()),
    peakResidentMiB: toMiB(process.resourceUsage().maxRSS * 1_024),
    fileMiB: job.directory ? toMiB(statSync(join(job.directory, "growing", "chain.mdb")).size) : 0,
  };
}

async function main(): Promise<void> {
  const reference = await openBook("reference");
  await reference.growTo(job.sizes[0]);
  const longRun = await measureLongRun(reference);
  const book = await openBook("growing");
  const points: ScalePoint[] = [];
  for (const orders of job.sizes) points.push(await measurePoint(book, reference, orders));
  await Promise.all([book.chain.close(), reference.chain.close()]);
  await report({ result: { points, longRun } });
  process.disconnect();
}

void main();
