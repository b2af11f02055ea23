// Holds a contract and its JSON Schemas to each other.
import Ajv from "ajv";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./wasm";

export const readSchema = (path) => JSON.parse(readFileSync(join(ROOT, "schema", path), "utf8"));

/** Returns a function that gives the schema's complaints about a value: none if it is valid. */
export function validator(schema) {
  const validate = new Ajv({ validateFormats: false, allowUnionTypes: true }).compile(schema);
  return (value) => (validate(value) ? [] : validate.errors);
}

export const variantNames = (schema) => schema.oneOf.map((variant) => variant.required[0]).sort();

/** Values that between them use every variant, word and optional field. `samples` has one per named string type. */
function examplesOf(schema, root, samples) {
  const of = (inner) => examplesOf(inner, root, samples);
  if (schema.$ref) {
    const name = schema.$ref.split("/").at(-1);
    return name in samples ? [samples[name]] : of(root.definitions[name]);
  }
  if (schema.oneOf) return schema.oneOf.flatMap(of);
  if (schema.anyOf) return of(schema.anyOf[0]);
  if (schema.enum) return schema.enum;
  const type = [schema.type].flat()[0];
  if (type === "integer") return [schema.minimum, schema.maximum ?? Number.MAX_SAFE_INTEGER];
  if (type === "boolean") return [true];
  if (type === "string") return [samples.string ?? "1"];
  if (type === "array") {
    const items = of(schema.items);
    const length = schema.minItems ?? 1;
    return items.map((_, first) => Array.from({ length }, (_, i) => items[(first + i) % items.length]));
  }
  const choices = Object.entries(schema.properties).map(([name, inner]) => [name, of(inner)]);
  const count = Math.max(1, ...choices.map(([, values]) => values.length));
  return Array.from({ length: count }, (_, i) =>
    Object.fromEntries(choices.map(([name, values], column) => [name, values[(i + column) % values.length]])),
  );
}

/** The value once with only the first set of each pair of `alternatives` that it has both of, and once with the second. */
function keepingOneOf(alternatives, value) {
  const keeping = (kept) =>
    JSON.parse(JSON.stringify(value), (_, inner) => {
      const clashes = alternatives.filter((sets) => sets.flat().every((name) => name in Object(inner)));
      for (const name of clashes.flatMap((sets) => sets[1 - kept])) delete inner[name];
      return inner;
    });
  return [keeping(0), keeping(1)];
}

/** Every way to change a value in one place: a field dropped or added, a type swapped, a number or list pushed out. */
function* variations(value) {
  yield* [null, true, typeof value === "string" ? 7 : "7"];
  if (typeof value === "number") yield* [-1, 0.5, value - 1, ...(value < 2 ** 40 ? [value + 1] : [])];
  if (typeof value !== "object") return;
  if (Array.isArray(value)) yield* [[], value.slice(1), Array(101).fill(value[0])];
  else yield { ...value, unheard_of: 1 };
  for (const key of Object.keys(value)) {
    if (!Array.isArray(value))
      yield Object.fromEntries(Object.entries(value).filter(([name]) => name !== key));
    for (const changed of variations(value[key]))
      yield Object.assign(structuredClone(value), { [key]: changed });
  }
}

/** Turns a function that throws a refusal into one that gives its text. */
export const refusalsOf = (send) => (message) =>
  send(message).then(
    () => undefined,
    (error) => error.message,
  );

/**
 * Sends examples of the schema and all their variations, and returns those on which schema and contract
 * disagree. `send` resolves to the contract's error text, or undefined. `beyondSchema` matches refusals for
 * rules that the schema cannot state; `outranks` matches those that may come before a field is read.
 */
export async function disagreements(
  schema,
  samples,
  send,
  { beyondSchema = /$^/, outranks = /$^/, alternatives = [] } = {},
) {
  const complaints = validator(schema);
  const messages = examplesOf(schema, schema, samples)
    .flatMap((example) => keepingOneOf(alternatives, example))
    .flatMap((example) => [example, ...variations(example)]);
  const found = [];
  for (const text of new Set(messages.map((message) => JSON.stringify(message)))) {
    const error = (await send(JSON.parse(text))) ?? "";
    const isValid = complaints(JSON.parse(text)).length === 0;
    const isMalformed = /invalid message: /.test(error);
    const agrees = isValid ? !isMalformed || beyondSchema.test(error) : isMalformed || outranks.test(error);
    if (!agrees) found.push({ message: text.slice(0, 400), isValid, error });
  }
  return found;
}

/** The field and variant names that a contract's sources read and no schema mentions. */
export function undeclaredNames(folder, schemas) {
  const sources = readdirSync(join(ROOT, folder)).map((file) =>
    readFileSync(join(ROOT, folder, file), "utf8"),
  );
  const names = [...sources.join().matchAll(/\.(?:field|optional|isNamed)\("(\w+)"\)/g)].map(
    (match) => match[1],
  );
  if (names.length === 0) throw new Error(`no field names found in ${folder}`);
  const declared = JSON.stringify(schemas);
  return [...new Set(names)].filter((name) => !declared.includes(`"${name}":`)).sort();
}
