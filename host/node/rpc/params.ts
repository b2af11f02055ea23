// A call's parameters, which come by name, by position, or in a URL with a spelling of its own.
import { Malformed } from "../proto/decode";
import { fromBase64 } from "../proto/encode";

export class Params {
  constructor(
    private readonly values: Readonly<Record<string, unknown>>,
    private readonly isInUrl = false,
  ) {}

  static of(names: readonly string[], given: unknown): Params {
    if (given instanceof URLSearchParams) return new Params(Object.fromEntries(given), true);
    if (typeof (given ?? {}) !== "object") throw new Malformed("params must be an object or an array");
    if (!Array.isArray(given)) return new Params((given ?? {}) as Record<string, unknown>);
    if (given.length !== names.length) {
      throw new Malformed(`expected ${names.length} parameters ([${names.join(" ")}]), got ${given.length}`);
    }
    return new Params(Object.fromEntries(names.map((name, index) => [name, given[index]])));
  }

  text(name: string): string {
    const value = this.values[name] ?? "";
    if (typeof value !== "string") throw new Malformed(`${name} must be a string`);
    return this.isInUrl ? value.replace(/^"(.*)"$/s, "$1") : value;
  }

  integer(name: string): number | undefined {
    const value = this.values[name];
    const text = typeof value === "number" ? String(value) : this.text(name);
    if (text === "") return undefined;
    if (!/^-?\d{1,19}$/.test(text)) throw new Malformed(`${name} must be a whole number`);
    return Number(text);
  }

  /** In a URL, bytes are `0x` and hexadecimal, or text in quotes. */
  bytes(name: string, encoding: "hex" | "base64"): Buffer {
    const text = this.text(name);
    if (this.isInUrl && String(this.values[name]).startsWith('"')) return Buffer.from(text);
    if (!this.isInUrl && encoding === "base64") return fromBase64(text, name);
    const hex = this.isInUrl ? text.replace(/^0x/i, "") : text;
    if (hex.length % 2 !== 0 || /[^\da-f]/i.test(hex)) throw new Malformed(`${name} must be hexadecimal`);
    return Buffer.from(hex, "hex");
  }
}
