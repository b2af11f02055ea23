// A scenario's "chain": the options of `Chain` in which real chains differ.
import type { ChainOptions } from "../../chain";
import { toSettings } from "../../chain/settings";
import type { JsonFile, Node } from "./json-tree";

function readLimit(file: JsonFile, node: Node): number {
  if (node.type === "number") return node.value;
  if (node.value === "unlimited") return Infinity;
  throw file.errorAt(node, 'expected a number, or "unlimited"');
}

function readNames(file: JsonFile, node: Node): string[] {
  const items = node.children ?? [];
  if (node.type === "array" && items.every(({ type }) => type === "string"))
    return items.map(({ value }) => value);
  throw file.errorAt(node, "expected a list of strings");
}

/** They keep their names, since the chain's refusals use them. */
const READERS = {
  maxWasmBytes: readLimit,
  maxLocals: readLimit,
  capabilities: readNames,
  acceptedQueries: readNames,
};

export function readChainOptions(file: JsonFile, node: Node): ChainOptions {
  const options: Record<string, unknown> = {};
  for (const [name, value] of file.fields(node, '"chain"')) {
    if (!Object.hasOwn(READERS, name)) {
      const known = Object.keys(READERS).join(", ");
      throw file.errorAt(
        value.parent!,
        `"chain" has no field ${JSON.stringify(name.slice(0, 80))}; it takes ${known}`,
      );
    }
    options[name] = READERS[name as keyof typeof READERS](file, value);
    try {
      toSettings(options);
    } catch (error) {
      throw file.errorAt(value, (error as Error).message);
    }
  }
  return options;
}
