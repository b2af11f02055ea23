// Splits what people type into words. It knows no asset.

/** The words do not have the form that was asked for. */
export class PhraseError extends Error {
  override readonly name = "PhraseError";
}

export const isPhraseError = (error: unknown): boolean => (error as Error | null)?.name === "PhraseError";

/** Separators and an exponent stay with their number, so that it is refused whole and not misread. */
const LEADING_NUMBER = /^[^a-z\d]*\d[^a-z]*(e[+-]?\d+)?/i;

/** `10ATOM@10.5 USD` has the same words as `10 ATOM at 10.5 USD`. */
export function wordsOf(texts: readonly string[]): string[] {
  return texts
    .flatMap((text) => (text.trim() === "" ? [text] : text.replaceAll("@", " at ").trim().split(/\s+/)))
    .flatMap((word) => {
      const number = LEADING_NUMBER.exec(word)?.[0];
      return number && number !== word ? [number, word.slice(number.length)] : [word];
    });
}

/** The words that stand for each `<name>` of a form such as `<amount> <asset> for <wanted>`. */
export function readPhrase(texts: readonly string[], form: string): string[] {
  const [words, parts] = [wordsOf(texts), form.split(" ")];
  const refuse = (cause: string): never => {
    throw new PhraseError(`${cause}; the form is ${form}`);
  };
  const values = parts.flatMap((part, index) => {
    const [word, name] = [words.at(index), /^<(.+)>$/.exec(part)?.[1]];
    if (word === undefined) return refuse(`missing required argument '${name ?? part}'`);
    if (name !== undefined) return [word];
    if (word.toLowerCase() === part) return [];
    return refuse(
      `${JSON.stringify(word)} is out of place. Allowed choices are ${part.replace(/^at$/, "at and @")}`,
    );
  });
  if (words.length > parts.length)
    refuse(`too many arguments, from ${JSON.stringify(words[parts.length])} on`);
  return values;
}
