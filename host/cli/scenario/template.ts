// A message in a scenario: JSON in which "$name" is an address or a code id, and {"$base64": ...} is encoded.
import { entriesOf, type JsonFile, type Node } from "./json-tree";

/** Gives the JSON of what a name stands for. */
export type Lookup = (name: string, place: Node) => string;

/** Encoding grows a message by a third at each level, so its length needs a limit of its own. */
const MAX_MESSAGE_LENGTH = 1_048_576;

/** Compact JSON. Numbers, escapes, the order of keys and repeated keys all stay as they were written. */
export function render(file: JsonFile, node: Node, lookup: Lookup): string {
  const text = renderUnchecked(file, node, lookup);
  if (text.length > MAX_MESSAGE_LENGTH)
    throw file.errorAt(node, "the message is longer than 1,048,576 characters");
  return text;
}

function renderUnchecked(file: JsonFile, node: Node, lookup: Lookup): string {
  const inner = (child: Node): string => render(file, child, lookup);
  if (node.type === "array") return `[${node.children!.map(inner).join()}]`;
  if (node.type === "object") {
    const entries = entriesOf(node);
    const encoded = entries.find(([key]) => key.value === "$base64");
    if (!encoded) return `{${entries.map(([key, value]) => `${file.sourceOf(key)}:${inner(value)}`).join()}}`;
    if (entries.length > 1) throw file.errorAt(node, '"$base64" must be the only field of its object');
    return `"${Buffer.from(inner(encoded[1])).toString("base64")}"`;
  }
  if (node.type !== "string" || !node.value.startsWith("$")) return file.sourceOf(node);
  return node.value.startsWith("$$")
    ? JSON.stringify(node.value.slice(1))
    : lookup(node.value.slice(1), node);
}

/** Where `actual` differs from `expected`, if it does. An object may have more fields than are expected. */
export function difference(expected: JsonFile, actual: JsonFile): string | undefined {
  const compare = (want: Node, got: Node | undefined, path: string): string | undefined => {
    const differs = (): string =>
      `${path} is ${got ? actual.sourceOf(got).slice(0, 200) : "missing"}, not ${expected.sourceOf(want).slice(0, 200)}`;
    if (got?.type !== want.type) return differs();
    if (want.type === "string") return want.value === got.value ? undefined : differs();
    if (!want.children) return expected.sourceOf(want) === actual.sourceOf(got) ? undefined : differs();
    if (want.type === "array" && want.children.length !== got.children!.length) return differs();
    const gotFields = want.type === "object" ? actual.fields(got, path) : undefined;
    for (const [index, child] of want.children.entries()) {
      const key = gotFields && (child.children![0].value as string);
      const found = gotFields
        ? compare(child.children![1], gotFields.get(key!), `${path}.${key}`)
        : compare(child, got.children![index], `${path}[${index}]`);
      if (found) return found;
    }
    return undefined;
  };
  return compare(expected.root, actual.root, "answer");
}
