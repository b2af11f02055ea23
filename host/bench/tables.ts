import { type Align, grouped, table } from "../cli/table";
import type { Gas } from "./exchange";
import type { GasComparison } from "./gas-compared";
import type { GasAtSize } from "./gas-own";
import type { WholeGas } from "./gas-whole";
import type { HostSpeed } from "./host-speed";
import type { Scale } from "./scale";

export interface GasReport extends GasComparison, WholeGas {
  readonly otherCalls: Readonly<Record<string, Gas>>;
  readonly bySize: readonly GasAtSize[];
}

/** A title, and a table whose first column is text and whose others are figures. */
function section(title: string, headings: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const columns = headings.map((heading, index): [string, Align] => [
    heading,
    index === 0 ? "left" : "right",
  ]);
  return [title, "", ...table(columns, rows), ""];
}

/** The rival's figure, and ours as a multiple of it. */
const beside = (ours: number, theirs: number | undefined): string[] =>
  theirs === undefined ? ["", ""] : [grouped(theirs), `${(ours / theirs).toFixed(2)}×`];

const split = ({ total, storage, instructions, other }: Omit<Gas, "whole">): string[] =>
  [total, storage, instructions, other].map(grouped);
const SPLIT = ["Contract gas", "Storage", "Instructions", "Rest"];

export function gasTables({ calls, fileBytes, wholeRows, funding, otherCalls, bySize }: GasReport): string[] {
  const compared = (name: string, ours: number, mirror: number | undefined, oraiswap: number): string[] => [
    name,
    grouped(ours),
    ...beside(ours, mirror),
    ...beside(ours, oraiswap),
  ];
  const ownCalls = [
    ...new Map([...calls, ...wholeRows].map(({ name, limitbook }) => [name, limitbook])),
    ...Object.entries(otherCalls),
  ];
  return [
    ...section(
      "Whole gas (what a user pays; the floor is as many calls that do nothing)",
      ["Call", "Limitbook", "Oraiswap", "Ratio", "Floor", "Floor's ratio"],
      wholeRows.map(({ name, limitbook, oraiswap, floor }) => [
        name,
        grouped(limitbook.whole),
        ...beside(limitbook.whole, oraiswap.whole),
        grouped(floor),
        beside(floor, oraiswap.whole)[1],
      ]),
    ),
    ...section(
      "What a balance costs, and when it has paid for itself",
      ["Trader", "Deposit", "Withdrawal", "Paid at once", "On a balance", "Trades to pay off"],
      funding.map((row) => [
        row.name,
        ...[row.deposit, row.withdrawal, row.paidAtOnce, row.onBalance, row.tradesToPayOff].map(grouped),
      ]),
    ),
    ...section(
      "Contract gas (Mirror's figures are recorded; the others are measured now)",
      ["Call", "Limitbook", "Mirror", "Ratio", "Oraiswap", "Ratio"],
      [
        ...calls.map((call) =>
          compared(call.name, call.limitbook.total, call.mirror?.total, call.oraiswap.total),
        ),
        compared("file size in bytes", fileBytes.limitbook, fileBytes.mirror, fileBytes.oraiswap),
      ],
    ),
    ...section(
      "Where Limitbook's gas goes",
      ["Call", ...SPLIT, "Whole"],
      ownCalls.map(([name, gas]) => [name, ...split(gas), grouped(gas.whole)]),
    ),
    ...section(
      "Where the others' gas goes",
      ["Call", ...SPLIT],
      calls.flatMap(({ name, mirror, oraiswap }) => [
        ...(mirror ? [[`Mirror: ${name}`, ...split(mirror)]] : []),
        [`Oraiswap: ${name}`, ...split(oraiswap)],
      ]),
    ),
    ...section(
      "Contract gas as the book grows",
      ["Resting orders", "Submit", "Cancel", "Best price"],
      bySize.map((row) => [row.restingOrders, row.submit, row.cancel, row.bestPrice].map(grouped)),
    ),
  ];
}

export const hostTable = (speed: HostSpeed): string[] =>
  section(
    `Host speed: cw20-base transfers with metering on, ${speed.rounds} alternating rounds of ${grouped(speed.transfersPerRound)}`,
    ["Host", "Transfers a second", "Speed-up"],
    [
      ["Limitbook", grouped(speed.limitbookPerSecond), `${speed.speedup.toFixed(1)}×`],
      ["cw-simulate", grouped(speed.cwSimulatePerSecond), ""],
    ],
  );

export function scaleTables({ memory, disk }: Scale): string[] {
  const stores = [["in memory", memory] as const, ["on disk", disk] as const];
  const rounded = (value: number): string => grouped(Math.round(value));
  return [
    ...section(
      "Scale",
      [
        "Store",
        "Orders",
        "µs a transaction",
        "Slowdown",
        "µs a snapshot",
        "Heap MiB",
        "Peak MiB",
        "File MiB",
      ],
      stores.flatMap(([name, { points }]) =>
        points.map((point) => [
          name,
          grouped(point.orders),
          rounded(point.microsecondsPerTransaction),
          `${point.slowdown.toFixed(2)}×`,
          point.snapshotMicroseconds.toFixed(1),
          ...[point.heapMiB, point.peakResidentMiB, point.fileMiB].map(rounded),
        ]),
      ),
    ),
    ...section(
      "A long run on a book of steady size",
      ["Store", "Transactions", "Heap growth MiB"],
      stores.map(([name, { longRun }]) => [
        name,
        grouped(longRun.transactions),
        longRun.heapGrowthMiB.toFixed(1),
      ]),
    ),
  ];
}
