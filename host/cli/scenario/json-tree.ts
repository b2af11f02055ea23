// JSON with the place of every value, and numbers left as they were written.
import { createScanner, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";

export type { Node };

const MAX_NESTING = 64;

export class JsonFile {
  readonly root: Node;
  private lineStarts: number[] | undefined;

  constructor(
    readonly text: string,
    readonly name: string,
  ) {
    this.checkNesting();
    const errors: ParseError[] = [];
    const root = parseTree(text, errors, { disallowComments: true, allowTrailingComma: false });
    if (errors.length > 0 || !root) {
      const cause = printParseErrorCode(errors[0].error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase();
      const column = errors[0].offset - text.slice(0, errors[0].offset).lastIndexOf("\n");
      throw this.errorAt(errors[0], `invalid JSON at column ${column}: ${cause}`);
    }
    this.root = root;
  }

  lineOf({ offset }: { offset: number }): number {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)];
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  errorAt(place: { offset: number }, message: string): Error {
    return new Error(`${this.name}, line ${this.lineOf(place)}: ${message}`);
  }

  sourceOf({ offset, length }: Node): string {
    return this.text.slice(offset, offset + length);
  }

  /** An object's values by key. A repeated key is refused, where JSON.parse would keep the last. */
  fields(node: Node, what: string): Map<string, Node> {
    if (node.type !== "object") throw this.errorAt(node, `${what} must be an object`);
    const fields = new Map<string, Node>();
    for (const [key, value] of entriesOf(node)) {
      if (fields.has(key.value)) throw this.errorAt(key, `${what} has the field ${this.sourceOf(key)} twice`);
      fields.set(key.value, value);
    }
    return fields;
  }

  /** Before parsing, because the parser recurses. */
  private checkNesting(): void {
    const scanner = createScanner(this.text, true);
    const closers: string[] = [];
    for (scanner.scan(); scanner.getTokenOffset() < this.text.length; scanner.scan()) {
      const offset = scanner.getTokenOffset();
      const character = this.text[offset];
      if (character === "{" || character === "[") closers.push(character === "{" ? "}" : "]");
      // The parser skips a closer of the wrong kind and goes on deeper, so it must not count here.
      else if (character === closers.at(-1)) closers.pop();
      else if (character === "}" || character === "]")
        throw this.errorAt({ offset }, `invalid JSON: unexpected ${character}`);
      if (closers.length > MAX_NESTING)
        throw this.errorAt({ offset }, `more than ${MAX_NESTING} levels of nesting`);
    }
  }
}

export const entriesOf = (object: Node): Node[][] => object.children!.map((property) => property.children!);
