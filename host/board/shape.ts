// Strict readers for what `parseExact` gives. Each names the place and the value in its error.
import { addressPrefix } from "../client/asset";
import { isObject, JsonNumber, quoted } from "./exact-json";

export type Shape<T> = (value: unknown, path: string) => T;

export type Read<S> = S extends Shape<infer T> ? T : never;

function describe(value: unknown): string {
  if (value instanceof JsonNumber) return `the number ${quoted(value.text).slice(1, -1)}`;
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return "a list";
  return isObject(value) ? "an object" : String(value);
}

export function reject(value: unknown, path: string, expected: string): never {
  if (value === undefined) throw new Error(`${path} is missing; it must be ${expected}`);
  throw new Error(`${path || "the whole"} must be ${expected}, not ${describe(value)}`);
}

export const matching =
  (test: (text: string) => boolean, expected: string): Shape<string> =>
  (value, path) =>
    typeof value === "string" && test(value) ? value : reject(value, path, expected);

export const text = matching((value) => value.length > 0, "a string that is not empty");

export const bech32Address = matching(
  (value) => addressPrefix(value) !== undefined && value === value.toLowerCase(),
  "a bech32 address in lower case",
);

export const word = <const Word extends string>(...words: Word[]): Shape<Word> =>
  matching((value) => words.includes(value as Word), words.join(" or ")) as Shape<Word>;

export const integer =
  (least: number, most = Number.MAX_SAFE_INTEGER): Shape<number> =>
  (value, path) => {
    const number = value instanceof JsonNumber && /^\d+$/.test(value.text) ? Number(value.text) : NaN;
    return number >= least && number <= most
      ? number
      : reject(value, path, `a whole number from ${least} to ${most}`);
  };

/** A decimal given as a string or as a number. An exponent, which many JSON writers use, is spelled out. */
export const decimalText: Shape<string> = (value, path) => {
  if (typeof value === "string") return value;
  const match = value instanceof JsonNumber && /^(\d+)(?:\.(\d+))?(?:e([+-]?\d{1,2}))?$/i.exec(value.text);
  if (!match) return reject(value, path, "a decimal above 0");
  const [, whole, fraction = "", exponent = "0"] = match;
  const point = whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, "0");
  const split = Math.max(0, point);
  return `${digits.slice(0, split) || "0"}.${digits.slice(split)}`.replace(/\.$/, "");
};

export const optional =
  <T>(shape: Shape<T>): Shape<T | undefined> =>
  (value, path) =>
    value === undefined || value === null ? undefined : shape(value, path);

export const list =
  <T>(shape: Shape<T>): Shape<T[]> =>
  (value, path) =>
    Array.isArray(value)
      ? value.map((item, index) => shape(item, `${path}[${index}]`))
      : reject(value, path, "a list");

/** The result has its fields in the order of `fields`, whatever their order was. */
export const object =
  <Fields extends Record<string, Shape<unknown>>>(
    fields: Fields,
  ): Shape<{ [Name in keyof Fields]: Read<Fields[Name]> }> =>
  (value, path) => {
    if (!isObject(value)) return reject(value, path, "an object");
    const stranger = Object.keys(value).find((name) => !Object.hasOwn(fields, name));
    if (stranger !== undefined) {
      const known = Object.keys(fields).join(", ");
      throw new Error(`unknown field ${quoted(stranger)}${path && ` in ${path}`}; expected ${known}`);
    }
    const entries = Object.entries(fields).map(([name, shape]) => [
      name,
      shape(value[name], path ? `${path}.${name}` : name),
    ]);
    return Object.fromEntries(entries);
  };
