// JSON in which a contract's message stays as it was written, so that no number in it passes through a float.
import { type Node, type ParseError, parseTree } from "jsonc-parser";
import { type Bytes, fromText, toText } from "../../vm/bytes";

export class RawJson {
  constructor(readonly bytes: Bytes) {}
}

export class Time {
  constructor(readonly nanos: bigint) {}

  static ofMs = (timeMs: number): Time => new Time(BigInt(timeMs) * 1_000_000n);

  /** RFC 3339 as Go writes it, with no zeros at the end. */
  toString(): string {
    const fraction = `.${String(this.nanos % 1_000_000_000n).padStart(9, "0")}`.replace(/\.?0*$/, "");
    return `${new Date(Number(this.nanos / 1_000_000n)).toISOString().slice(0, 19)}${fraction}Z`;
  }
}

/** As the SDK writes JSON: bytes in base64, and 64-bit integers as strings. */
export function stringify(value: unknown): string {
  if (typeof value === "bigint" || value instanceof Time) return `"${value}"`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (value instanceof RawJson) return toText(value.bytes) || "null";
  if (Buffer.isBuffer(value)) return value.length > 0 ? `"${value.toString("base64")}"` : "null";
  if (Array.isArray(value)) return `[${value.map(stringify).join()}]`;
  const fields = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${fields.map(([name, item]) => `${JSON.stringify(name)}:${stringify(item)}`).join()}}`;
}

const compact = (json: string): string => json.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1");

/** Each field named `msg` becomes a `RawJson`, and each number the text of its digits. */
export function parse(text: string): unknown {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { disallowComments: true });
  if (!root || errors.length > 0) throw new SyntaxError(`invalid JSON at offset ${errors[0]?.offset ?? 0}`);
  const source = ({ offset, length }: Node): string => text.slice(offset, offset + length);
  const read = (node: Node): unknown => {
    if (node.type === "array") return node.children!.map(read);
    if (node.type !== "object") return node.type === "number" ? source(node) : node.value;
    return Object.fromEntries(
      node.children!.map(({ children }) => {
        const [{ value: name }, item] = children!;
        return [name, name === "msg" ? new RawJson(fromText(compact(source(item)))) : read(item)];
      }),
    );
  };
  return read(root);
}
