// The client may load this in a browser too.

/** `JSON.stringify` calls `toJSON` again on what lies below, so only objects without one need a walk. */
function withoutBigints(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null || "toJSON" in value || ArrayBuffer.isView(value))
    return value;
  return Array.isArray(value) ? value.map(withoutBigints) : toJSON.call(value);
}

function toJSON(this: object): object {
  return Object.fromEntries(Object.entries(this).map(([key, value]) => [key, withoutBigints(value)]));
}

const DESCRIPTOR: PropertyDescriptor = { value: toJSON, writable: true, configurable: true };

/**
 * Lets `JSON.stringify` write the object, with each `bigint` as a string. jest 29's workers send the errors and the
 * compared values of a failed test as JSON, and lose the whole file's results if that throws. They copy those objects
 * without their prototypes first, so the method must be the object's own; it is hidden from comparisons and spreads.
 */
export const serialisable = <T extends object>(value: T): T =>
  Object.defineProperty(value, "toJSON", DESCRIPTOR);
