import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, Option } from "commander";
import { packageDirectory } from "../client/wasm-files";
import { gasChart } from "./chart";
import { boardAndLockGas } from "./gas-board";
import { compareGas } from "./gas-compared";
import { gasAtSizes, ownGas } from "./gas-own";
import { wholeGas } from "./gas-whole";
import { historyTables, measureHistory } from "./history";
import { measureHostSpeed } from "./host-speed";
import { measureNodeSpeed, nodeTable } from "./node-speed";
import { measureScale } from "./scale";
import { type GasReport, gasTables, hostTable, scaleTables } from "./tables";

const PARTS = ["host", "node", "gas", "scale", "history"];

async function measureGas(): Promise<GasReport> {
  const comparison = await compareGas();
  const whole = await wholeGas(comparison);
  writeFileSync(join(packageDirectory, "docs/gas.svg"), gasChart(whole.wholeRows));
  const otherCalls = { ...(await ownGas()), ...(await boardAndLockGas()) };
  return { ...comparison, ...whole, otherCalls, bySize: await gasAtSizes([100, 100_000]) };
}

async function bench({ json, only }: { json?: true; only: string[] }): Promise<void> {
  const onProgress = (text: string): void => console.error(text);
  const report: Record<string, object> = {};
  async function part<Figures extends object>(
    name: string,
    measure: () => Promise<Figures>,
    tables: (figures: Figures) => string[],
  ): Promise<void> {
    if (!only.includes(name)) return;
    onProgress(`measuring: ${name}`);
    const figures = await measure();
    report[name] = figures;
    if (!json) console.log(tables(figures).join("\n"));
  }
  // The host goes first, while the heap holds nothing of the other parts.
  await part("host", measureHostSpeed, hostTable);
  await part("node", measureNodeSpeed, nodeTable);
  await part("gas", measureGas, gasTables);
  await part("scale", () => measureScale({ onProgress }), scaleTables);
  await part("history", () => measureHistory({ onProgress }), historyTables);
  if (json) console.log(JSON.stringify(report, null, 2));
}

new Command("npm run bench --")
  .description(
    "Measures the speed of the host and the node, gas and scale, and draws docs/gas.svg. The scale part takes minutes.",
  )
  .option("--json", "print JSON in place of tables")
  .addOption(new Option("--only <parts...>", "run only these parts").choices(PARTS).default(PARTS))
  .action(bench)
  .parseAsync()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
