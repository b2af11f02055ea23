// Pieces of JSON Schema in the shapes that cosmwasm-schema emits and @cosmwasm/ts-codegen reads.

const DEFINITION = Symbol("definition");
const OPTIONAL = Symbol("optional");

/** A named type. Each root schema lists the ones that it reaches. */
export const define = (name, schema) => ({ $ref: `#/definitions/${name}`, [DEFINITION]: [name, schema] });

export const string = { type: "string" };
export const boolean = { type: "boolean" };
export const u64 = { type: "integer", format: "uint64", minimum: 0 };
export const u32 = (minimum, maximum = 2 ** 32 - 1) => ({ type: "integer", format: "uint32", minimum, maximum });
export const words = (...values) => ({ type: "string", enum: values });
export const list = (items, bounds = {}) => ({ type: "array", items, ...bounds });

/** A field that may be left out or null. */
export function optional(schema) {
  const nullable = schema.$ref ? { anyOf: [schema, { type: "null" }] } : { ...schema, type: [schema.type, "null"] };
  return { ...nullable, [OPTIONAL]: true };
}

export function object(properties = {}) {
  const required = Object.keys(properties).filter((name) => !properties[name][OPTIONAL]);
  return { type: "object", ...(required.length > 0 && { required }), properties, additionalProperties: false };
}

/** An enum from `{ name: [description, body] }`. */
export const variants = (cases) => ({
  oneOf: Object.entries(cases).map(([name, [description, body]]) => ({ description, ...object({ [name]: body }) })),
});

const digits = (description) => ({ description, type: "string", pattern: "^[0-9]+$" });

export const Addr = define("Addr", { description: "A bech32 address in lower case.", type: "string" });
export const Binary = define("Binary", { description: "Standard base64.", type: "string" });
export const Denom = define("Denom", { type: "string", pattern: "^[a-zA-Z][a-zA-Z0-9/:._-]{1,127}$" });
export const Uint128 = define("Uint128", digits("A whole number below 2^128."));
export const Timestamp = define("Timestamp", digits("Nanoseconds since 1970."));

export const AssetInfo = define(
  "AssetInfo",
  variants({
    native_token: ["A coin of the bank module.", object({ denom: Denom })],
    token: ["A CW20 token.", object({ contract_addr: Addr })],
  }),
);
export const Asset = define("Asset", object({ info: AssetInfo, amount: Uint128 }));
export const Cw20ReceiveMsg = define("Cw20ReceiveMsg", object({ sender: Addr, amount: Uint128, msg: Binary }));

export const Expiration = define(
  "Expiration",
  variants({
    at_height: ["Passed from this block height on.", u64],
    at_time: ["Passed from this block time on.", Timestamp],
    never: ["Never passes.", object()],
  }),
);

/** The fields of a paged query. Its answer has `next: optional(Binary)`. */
export const page = { start_after: optional(Binary), limit: optional(u32(1)) };

function definitionsIn(schema, found = {}) {
  if (typeof schema !== "object") return found;
  const [name, target] = schema[DEFINITION] ?? [];
  if (name && !found[name]) definitionsIn((found[name] = target), found);
  for (const child of Object.values(schema)) definitionsIn(child, found);
  return found;
}

export function root(title, schema) {
  const definitions = definitionsIn(schema);
  const hasDefinitions = Object.keys(definitions).length > 0;
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title,
    ...schema,
    ...(hasDefinitions && { definitions }),
  };
}

/**
 * The files for one contract, by path. `queries` is `{ name: [description, body, answerTitle, answer] }`.
 * The interface file has no place for CW20 hooks, so they go under raw/, which ts-codegen passes over.
 */
export function schemaFiles({ name, version, instantiate, execute, hooks, queries }) {
  const answers = Object.entries(queries).map(([query, [, , title, answer]]) => [query, root(title, answer)]);
  return {
    [`schema/${name}/${name}.json`]: {
      contract_name: name,
      contract_version: version,
      idl_version: "1.0.0",
      instantiate: root("InstantiateMsg", instantiate),
      execute: root("ExecuteMsg", variants(execute)),
      query: root("QueryMsg", variants(queries)),
      migrate: root("MigrateMsg", object()),
      sudo: null,
      responses: Object.fromEntries(answers),
    },
    ...(hooks && { [`schema/${name}/raw/cw20_hook.json`]: root("Cw20HookMsg", variants(hooks)) }),
  };
}
