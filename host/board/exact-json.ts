// JSON whose numbers keep their spelling, so that none passes through a float.
import { printParseErrorCode, visit } from "jsonc-parser";

const MAX_DEPTH = 16;

export class JsonNumber {
  constructor(readonly text: string) {}
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof JsonNumber);

/** Strict JSON with no repeated field. Objects have no prototype, and numbers are `JsonNumber`s. */
export function parseExact(text: string): unknown {
  const top: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [top];
  let key = "";
  const fail = (line: number, column: number, cause: string): never => {
    throw new Error(`invalid JSON at line ${line + 1}, column ${column + 1}: ${cause}`);
  };
  const add = (value: unknown): void => {
    const parent = open.at(-1)!;
    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  };
  const begin =
    (create: () => (typeof open)[number]) =>
    (_offset: number, _length: number, line: number, column: number): void => {
      if (open.length > MAX_DEPTH) fail(line, column, `it is nested more than ${MAX_DEPTH} deep`);
      const container = create();
      add(container);
      open.push(container);
    };
  visit(
    text,
    {
      onObjectBegin: begin(() => Object.create(null)),
      onArrayBegin: begin(() => []),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(name, _offset, _length, line, column) {
        if (name in open.at(-1)!) fail(line, column, `the field ${quoted(name)} is repeated`);
        key = name;
      },
      onLiteralValue: (value, offset, length) =>
        add(typeof value === "number" ? new JsonNumber(text.slice(offset, offset + length)) : value),
      onError: (code, _offset, _length, line, column) =>
        fail(
          line,
          column,
          printParseErrorCode(code)
            .replace(/(?!^)[A-Z]/g, " $&")
            .toLowerCase(),
        ),
    },
    { disallowComments: true },
  );
  return top[0];
}

/** As `JSON.stringify`, with each `JsonNumber` as it is spelled. */
export function stringifyExact(value: unknown, indent = "", margin = indent && "\n"): string {
  if (value instanceof JsonNumber) return value.text;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = (item: unknown): string => stringifyExact(item, indent, margin + indent);
  const items = Array.isArray(value)
    ? value.map(inner)
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([name, item]) => `${JSON.stringify(name)}:${indent && " "}${inner(item)}`);
  const body = items.length > 0 ? items.map((item) => margin + indent + item).join(",") + margin : "";
  return Array.isArray(value) ? `[${body}]` : `{${body}}`;
}

/** Someone's text as it appears in an error. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
