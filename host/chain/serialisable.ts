function withoutBigints(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null || "toJSON" in value || ArrayBuffer.isView(value))
    return value;
  return Array.isArray(value) ? value.map(withoutBigints) : toJSON.call(value);
}

function toJSON(this: object): object {
  return Object.fromEntries(Object.entries(this).map(([key, value]) => [key, withoutBigints(value)]));
}

/**
 * Lets `JSON.stringify` write an error, with each `bigint` as a string. jest 29's workers send a failed test's errors
 * as JSON, and lose the whole file's results if that throws. They copy them without their prototypes first, so the
 * method must be the error's own. Results get none: it would run before a caller's replacer, and hide the `bigint`s.
 */
export function makeSerialisable(error: Error): void {
  Object.defineProperty(error, "toJSON", { value: toJSON, writable: true, configurable: true });
}
