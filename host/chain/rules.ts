// Checks of what a caller passed, for callers with no compiler. The client loads this in a browser too.

/** Throws unless the value is acceptable. `name` says where it stood. */
export type Rule = (value: unknown, name: string) => void;

/** A kind of object that we return: it has all of `marks`, and may have `others`. */
export interface Returned {
  readonly marks: readonly string[];
  readonly others?: readonly string[];
}

/** By tag and not by prototype, since the object may come from another realm. */
const tagOf = (value: unknown): string => Object.prototype.toString.call(value);

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  tagOf(value) === "[object Object]";

function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (typeof value === "bigint") return `${value}n`;
  if (isRecord(value)) return `an object with the keys {${Object.keys(value).join(", ")}}`;
  return Object(value) === value ? `a value of type ${tagOf(value).slice(8, -1)}` : String(value);
}

export const rule =
  (expected: string, holds: (value: unknown) => boolean): Rule =>
  (value, name) => {
    if (!holds(value)) throw new TypeError(`${name} must be ${expected}, not ${shown(value)}`);
  };

export const anything: Rule = () => {};
export const text = rule("a string", (value) => typeof value === "string");
export const flag = rule("true or false", (value) => typeof value === "boolean");
export const record = rule("an object", isRecord);

export const oneOf = (...words: string[]): Rule =>
  rule(`one of ${words.join(", ")}`, (value) => words.includes(value as string));

export const optional =
  (given: Rule): Rule =>
  (value, name) =>
    value === undefined ? undefined : given(value, name);

export const nullable =
  (given: Rule): Rule =>
  (value, name) =>
    value === undefined || value === null ? undefined : given(value, name);

export const all =
  (...rules: Rule[]): Rule =>
  (value, name) => {
    for (const each of rules) each(value, name);
  };

export const listOf = (item: Rule): Rule =>
  all(rule("an array", Array.isArray), (list, name) => {
    for (const [index, value] of (list as unknown[]).entries()) item(value, `${name}[${index}]`);
  });

/**
 * An object with these keys and no others. One that we `returned` may bring its own along, unless it has none of
 * these at all: then the whole argument would go unread.
 */
export function shape(fields: Readonly<Record<string, Rule>>, returned: readonly Returned[] = []): Rule {
  const known = Object.keys(fields);
  const container = rule(`an object that takes ${known.join(", ")}`, isRecord);
  const wasBrought = (object: object, key: string): boolean =>
    known.some((own) => own in object) &&
    returned.some(
      ({ marks, others = [] }) =>
        marks.every((mark) => mark in object) && [...marks, ...others].includes(key),
    );
  return (value, name) => {
    container(value, name);
    const object = value as Record<string, unknown>;
    const unknown = Object.keys(object).find((key) => !known.includes(key) && !wasBrought(object, key));
    if (unknown !== undefined) {
      throw new TypeError(`${name} has the unknown key ${shown(unknown)}; it takes ${known.join(", ")}`);
    }
    for (const key of known) fields[key](object[key], `${name}.${key}`);
  };
}

/** `checkCall` with the names put together beforehand, for a function that is called often. */
export function callChecker(
  name: string,
  parameters: Readonly<Record<string, Rule>>,
): (given: ArrayLike<unknown>) => void {
  const checks = Object.entries(parameters)
    .map(([parameter, check], index) => ({ check, index, place: `${name}: ${parameter}` }))
    .filter(({ check }) => check !== anything);
  const count = Object.keys(parameters).length;
  return (given) => {
    for (const { check, index, place } of checks)
      check(index < given.length ? given[index] : undefined, place);
    if (given.length > count) refuseExtra(name, given, Object.keys(parameters));
  };
}

/** Checks a function's arguments, in the order of `parameters`, and refuses any beyond them. */
export function checkCall(
  name: string,
  given: ArrayLike<unknown>,
  parameters: Readonly<Record<string, Rule>>,
): void {
  let count = 0;
  for (const parameter in parameters) parameters[parameter](given[count++], `${name}: ${parameter}`);
  if (given.length > count) refuseExtra(name, given, Object.keys(parameters));
}

function refuseExtra(name: string, given: ArrayLike<unknown>, parameters: readonly string[]): void {
  const values = Array.from(given);
  // `list.map(method)` adds an index and the list.
  const isCallback = values.length === 3 && typeof values[1] === "number" && Array.isArray(values[2]);
  const extra = values.slice(parameters.length).find((value) => value !== undefined);
  if (extra !== undefined && !isCallback) {
    throw new TypeError(`${name} takes (${parameters.join(", ")}), and not also ${shown(extra)}`);
  }
}
