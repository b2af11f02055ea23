import { setImmediate as yieldToSignals } from "node:timers/promises";
import type { Command } from "commander";
import { readUserText } from "../../board/user-file";
import { formatTrace } from "../../chain";
import { action, addCommand, type Context } from "../command";
import { GasProfile } from "../scenario/gas-profile";
import { nameIn, Runner, type StepResult } from "../scenario/runner";
import { MAX_SCENARIO_BYTES, readScenario, type Step } from "../scenario/scenario";
import { counted, grouped } from "../table";
import { type Line, toJson } from "../terminal";

interface RunOptions {
  gas?: boolean;
  fresh?: boolean;
}

function stepLines(step: Step, { gasUsed, codeId, address, answer, error, failure }: StepResult): Line[] {
  const { msg, kind } = step;
  const variant =
    ["execute", "query", "sudo"].includes(kind) &&
    msg?.type === "object" &&
    msg.children?.[0]?.children?.[0].value;
  const words = [
    kind,
    nameIn(step.subject),
    variant,
    step.as && `as ${step.as}`,
    step.from && `from ${nameIn(step.from)}`,
  ];
  const heading = `line ${step.line}:`.padEnd(10) + words.filter(Boolean).join(" ");
  const gas = gasUsed ? ` gas ${grouped(gasUsed).padStart(9)}` : "";
  const detail = failure
    ? undefined
    : error
      ? `refused, as expected: ${error}`
      : (answer ?? address ?? (codeId && `code ${codeId}`));
  const text = (heading.padEnd(64) + gas).trimEnd();
  return [
    failure ? { text, tone: "red" } : text,
    ...(detail ? [{ text: `          ${detail}`, tone: "dim" } as const] : []),
  ];
}

/** The answer is put in as text, so that its integers stay exact. */
function stepJson(
  { line, kind }: Step,
  { answer, trace, ...result }: StepResult,
  withTrace: boolean,
): string {
  const json = toJson({ line, kind, ...result, trace: withTrace ? trace : undefined });
  return answer === undefined ? json : `${json.slice(0, -1)},"answer":${answer}}`;
}

async function run(
  { options, terminal, open, stopSignal }: Context<RunOptions>,
  path: string,
): Promise<void> {
  const { gas = false, fresh, node } = options;
  if (node && (gas || fresh))
    throw new Error(`--${gas ? "gas" : "fresh"} works only on the embedded chain, not with --node`);
  const scenario = readScenario(readUserText(path, MAX_SCENARIO_BYTES), path);
  if (node && scenario.chain)
    throw new Error(`${path}: "chain" works only on the embedded chain, not with --node`);
  const session = await open({ ...(fresh && { home: undefined }), chainOptions: scenario.chain });
  const runner = new Runner(scenario, session);
  await runner.openAccounts();
  const profile = new GasProfile();
  const stop = stopSignal();
  let gasUsed = 0n;
  for (const step of scenario.steps) {
    await yieldToSignals();
    if (stop.aborted) throw new Error(`${path}, line ${step.line}: stopped before this step`);
    const result = await runner.run(step);
    const lines = stepLines(step, result);
    if (gas && result.trace?.length && step.kind !== "upload") {
      profile.add(result.trace);
      const tree = formatTrace(result.trace, runner.namesByAddress());
      lines.push(...tree.split("\n").map((line) => `          ${line}`));
    }
    terminal.print(() => stepJson(step, result, gas), lines);
    if (result.failure) throw new Error(`${path}, line ${step.line}: ${result.failure}`);
    if (step.kind !== "query") gasUsed += result.gasUsed ?? 0n;
  }
  const steps = scenario.steps.length;
  terminal.print({ steps, gasUsed, profile: gas ? profile.sorted() : undefined }, [
    ...(gas ? ["", "Gas in the contracts' own code:", ...profile.lines(runner.namesByAddress()), ""] : []),
    `Ran ${counted(steps, "step")}. The transactions used ${grouped(gasUsed)} gas.`,
  ]);
}

export function registerRunCommand(program: Command): void {
  addCommand(program, "run <file>", "run a scenario of JSON messages against any contracts", [
    "run examples/trade.json --fresh",
    "run examples/trade.json --fresh --gas",
  ])
    .option("--gas", "show where the gas went, call by call and in sum")
    .option("--fresh", "use a new chain in memory, and keep nothing")
    .action(action(run));
}
