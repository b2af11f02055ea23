import type { CallTrace } from "../../chain";
import { everyCall } from "../receipt";
import { grouped, listing } from "../table";
import type { Line } from "../terminal";

interface Row {
  readonly contract: string;
  readonly message: string;
  calls: number;
  storage: number;
  instructions: number;
  other: number;
  total: number;
}

const FIGURES = ["calls", "storage", "instructions", "other", "total"] as const;

/** An entry point and the first key of its message, as in "execute transfer". */
function messageName({ kind, message }: CallTrace): string {
  const key = ["execute", "query", "sudo"].includes(kind)
    ? /^\s*\{?\s*"([^"\\]{1,40})"/.exec(message)?.[1]
    : undefined;
  return key ? `${kind} ${key}` : kind;
}

/** Contract gas over a whole run, by contract and message. */
export class GasProfile {
  private readonly rows = new Map<string, Row>();

  add(trace: readonly CallTrace[]): void {
    for (const call of everyCall(trace).filter(({ contractGas }) => contractGas.total > 0)) {
      const [contract, message] = [call.target, messageName(call)];
      const key = `${contract} ${message}`;
      const row = this.rows.get(key) ?? {
        contract,
        message,
        calls: 0,
        storage: 0,
        instructions: 0,
        other: 0,
        total: 0,
      };
      for (const figure of FIGURES) row[figure] += figure === "calls" ? 1 : call.contractGas[figure];
      this.rows.set(key, row);
    }
  }

  /** Dearest first. */
  sorted(): Row[] {
    return [...this.rows.values()].sort((a, b) => b.total - a.total);
  }

  lines(names: Readonly<Record<string, string>>): Line[] {
    const rows = this.sorted().map((row) => [
      names[row.contract] ?? row.contract,
      row.message,
      ...FIGURES.map((figure) => grouped(row[figure])),
    ]);
    const figures = FIGURES.map((figure): [string, "right"] => [figure, "right"]);
    return listing([["contract", "left"], ["message", "left"], ...figures], rows, "No contract ran.");
  }
}
