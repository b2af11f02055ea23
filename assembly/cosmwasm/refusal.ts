// AssemblyScript has no `try`, and a trap hides its cause from the user. So a refusal is noted here, the code
// that found it returns a harmless value, and the entry point answers with the first cause noted. The chain
// then undoes whatever the call wrote.

let firstCause: string | null = null;
let firstIsSetback = false;

export function refuse(cause: string): void {
  if (firstCause === null) firstCause = cause;
}

/** A refusal that comes of the state having moved, not of a mistake, so that a sender may ask to go on past it. */
export function refuseAsSetback(cause: string): void {
  if (firstCause === null) firstIsSetback = true;
  refuse(cause);
}

/** Hands over the noted cause and forgets it, but only if it is a setback. */
export function takeSetback(): string | null {
  return firstIsSetback ? takeRefusal() : null;
}

export function refused(): bool {
  return firstCause !== null;
}

/** Hands over the noted cause and forgets it. */
export function takeRefusal(): string | null {
  const cause = firstCause;
  firstCause = null;
  firstIsSetback = false;
  return cause;
}

const MAX_SHOWN_CHARACTERS = 140;

/** A user's text as it appears in an error: quoted, and cut so that the error stays short. */
export function shown(text: string): string {
  if (text.length <= MAX_SHOWN_CHARACTERS) return '"' + text + '"';
  const cutsSurrogatePair = (text.charCodeAt(MAX_SHOWN_CHARACTERS) & 0xfc00) == 0xdc00;
  return '"' + text.substring(0, MAX_SHOWN_CHARACTERS - i32(cutsSurrogatePair)) + '..."';
}
