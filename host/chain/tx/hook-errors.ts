// Tells a refusal of the option `otherModules` from a mistake in it, which no reply may catch.
import { inspect, stripVTControlCharacters, types } from "node:util";
import { fail, Failure } from "../errors";
import type { JsonObject } from "../types";

function withCode({ codespace, code, message }: JsonObject): Error {
  if (typeof codespace === "string" && codespace !== "" && code > 0 && code === code >>> 0)
    return new Failure(codespace, code, message);
  const given = inspect({ codespace, code });
  return new TypeError(`a refusal of otherModules needs a codespace and a whole code above 0, not ${given}`);
}

/** Gives the chain's failure for a refusal, and anything else as it is. */
export function fromThrown(thrown: JsonObject): unknown {
  if (thrown instanceof Failure || !types.isNativeError(thrown)) return thrown;
  const error: JsonObject = thrown;
  if (error.codespace !== undefined) return withCode(error);
  if (error.constructor.name !== "Error" || error.name !== "Error") return error;
  // jest throws a plain Error for some matchers, and Node for the system's faults.
  const isAssertion =
    "matcherResult" in error || stripVTControlCharacters(error.message).startsWith("expect(");
  if (isAssertion || typeof error.code === "string") return error;
  return error.code === undefined ? fail.unregistered(error.message) : withCode(error);
}
