// AssemblyScript has no `try`, and a trap hides its cause from the user. So a refusal is noted here, the code
// that found it returns a harmless value, and the entry point answers with the first cause noted. The chain
// then undoes whatever the call wrote.

let firstCause: string | null = null;

export function refuse(cause: string): void {
  if (firstCause === null) firstCause = cause;
}

export function refused(): bool {
  return firstCause !== null;
}

/** Hands over the noted cause and forgets it. */
export function takeRefusal(): string | null {
  const cause = firstCause;
  firstCause = null;
  return cause;
}

const MAX_SHOWN_CHARACTERS = 140;

/** A user's text as it appears in an error: quoted, and cut so that the error stays short. */
export function shown(text: string): string {
  if (text.length <= MAX_SHOWN_CHARACTERS) return '"' + text + '"';
  const cutsSurrogatePair = (text.charCodeAt(MAX_SHOWN_CHARACTERS) & 0xfc00) == 0xdc00;
  return '"' + text.substring(0, MAX_SHOWN_CHARACTERS - i32(cutsSurrogatePair)) + '..."';
}
