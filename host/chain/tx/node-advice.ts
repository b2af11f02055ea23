// A refusal names the option of `Chain` that would lift it. Whoever sends to a node has its flags instead.
import { Failure, type Panic } from "../errors";

const ON_A_NODE: readonly (readonly [string, string])[] = [
  ["the option maxWasmBytes", "limitbook node --max-wasm-bytes"],
  ["the option maxLocals", "limitbook node --max-locals"],
  ["the option capabilities", "limitbook node --capabilities"],
  [
    "give the option otherModules an execute function that answers it",
    "the node has only the bank and wasm modules",
  ],
];

export function withNodeAdvice<T extends Failure | Panic | undefined>(failure: T): T | Failure {
  if (!(failure instanceof Failure)) return failure;
  const message = ON_A_NODE.reduce((text, [option, flag]) => text.replace(option, flag), failure.message);
  return new Failure(failure.codespace, failure.code, message);
}
