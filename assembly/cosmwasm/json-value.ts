import { Amount, integerText, parseAmount, ZERO } from "./amount";
import { decodeBase64 } from "./base64";
import { refuse, refused, shown } from "./refusal";
import { Region } from "./region";

export enum JsonKind {
  Null,
  Boolean,
  Number,
  String,
  Array,
  Object,
}

const NO_BYTES = Region.reserve(0);

/**
 * A parsed JSON value with strict accessors. On a mismatch an accessor refuses the call, naming the field,
 * and returns a harmless value.
 */
export class Json {
  kind: JsonKind = JsonKind.Null;
  /** A string's UTF-8 bytes with its escapes resolved, or the spelling of a number or literal. */
  content: Region = NO_BYTES;
  /** Its name, if this value is a member of an object. */
  key: Region = NO_BYTES;
  firstChild: Json | null = null;
  nextSibling: Json | null = null;
  private wasRead: bool = false;

  constructor(readonly parent: Json | null) {}

  /** Refuses the call: "invalid message: <where this value stands> <complaint>". */
  reject(complaint: string): void {
    // Only the first cause is told, and building the path for each later one could exhaust memory.
    if (refused()) return;
    refuse("invalid message: " + (this.parent ? this.path() : "the top level") + " " + complaint);
  }

  /** A member that may be absent or null. */
  optional(name: string): Json | null {
    const member = this.find(name);
    return member && member.kind != JsonKind.Null ? member : null;
  }

  field(name: string): Json {
    const member = this.find(name);
    if (member) return member;
    this.reject('is missing the field "' + name + '"');
    return new Json(this);
  }

  /** The only member of an object that stands for an enum. Ask it `isNamed`. */
  variant(): Json {
    const member = this.firstChild;
    if (this.kind != JsonKind.Object || !member || member.nextSibling) {
      this.reject("must be an object with exactly one field");
      return new Json(this);
    }
    member.wasRead = true;
    return member;
  }

  isNamed(name: string): bool {
    return this.key.spells(name);
  }

  /** For the result of `variant`, when no name matched. */
  rejectVariant(expected: string): void {
    this.parent!.reject("has the unknown variant " + shown(this.key.toText()) + "; expected " + expected);
  }

  /** Call it on an object once all its fields are read: it refuses any other field, at any depth. */
  refuseUnread(): void {
    this.expect(JsonKind.Object, "an object");
    this.refuseUnreadBelow();
  }

  items(maxCount: i32): Json[] {
    const items: Json[] = [];
    if (!this.expect(JsonKind.Array, "an array")) return items;
    for (let item = this.firstChild; item; item = item!.nextSibling) {
      if (items.length == maxCount) {
        this.reject("has more than " + integerText(maxCount) + " items");
        break;
      }
      items.push(item);
    }
    return items;
  }

  /** A string's UTF-8 bytes. */
  bytes(): Region {
    return this.expect(JsonKind.String, "a string") ? this.content : NO_BYTES;
  }

  text(): string {
    return this.bytes().toText();
  }

  /** The bytes that a base64 string stands for. */
  binary(): Region {
    const decoded = decodeBase64(this.bytes());
    if (decoded) return decoded;
    this.reject("is not valid base64");
    return NO_BYTES;
  }

  boolean(): bool {
    return this.expect(JsonKind.Boolean, "true or false") && this.content.spells("true");
  }

  /** A JSON number that is a plain integer. */
  integer(least: u64 = 0, most: u64 = u64.MAX_VALUE): u64 {
    const value = this.kind == JsonKind.Number ? parseAmount(this.content) : null;
    if (value && value.hi == 0 && value.lo >= least && value.lo <= most) return value.lo;
    this.rejectValue("a whole number from " + integerText(least) + " to " + integerText(most));
    return least;
  }

  /** A Uint128: decimal digits in a string. */
  amount(): Amount {
    const value = this.kind == JsonKind.String ? parseAmount(this.content) : null;
    if (value) return value;
    this.rejectValue("a string of digits below 2^128");
    return ZERO;
  }

  /** A Uint64 or Timestamp: decimal digits in a string. */
  quotedInteger(): u64 {
    const value = this.kind == JsonKind.String ? parseAmount(this.content) : null;
    if (value && value.hi == 0) return value.lo;
    this.rejectValue("a string of digits below 2^64");
    return 0;
  }

  /** Refuses the call: "... must be <expected>, not <this value>". */
  rejectValue(expected: string): void {
    if (!refused()) this.reject("must be " + expected + ", not " + this.description());
  }

  private description(): string {
    if (this.kind == JsonKind.Object) return "an object";
    if (this.kind == JsonKind.Array) return "an array";
    const text = this.content.toText();
    if (this.kind == JsonKind.String) return "the string " + shown(text);
    return this.kind == JsonKind.Number ? "the number " + shown(text) : text;
  }

  private expect(kind: JsonKind, expected: string): bool {
    if (this.kind != kind) this.rejectValue(expected);
    return this.kind == kind;
  }

  private find(name: string): Json | null {
    if (!this.expect(JsonKind.Object, "an object")) return null;
    let member = this.firstChild;
    while (member && !member.key.spells(name)) member = member.nextSibling;
    if (member) member.wasRead = true;
    return member;
  }

  private refuseUnreadBelow(): void {
    for (let child = this.firstChild; child && !refused(); child = child!.nextSibling) {
      if (this.kind == JsonKind.Object && !child.wasRead) {
        // Lookups stop at the first of two equal names, so a repeat is always left unread.
        let first = this.firstChild!;
        while (!first.key.equals(child.key)) first = first.nextSibling!;
        this.reject(
          (first == child ? "has the unknown field " : "repeats the field ") + shown(child.key.toText()),
        );
      } else if (child.firstChild) child.refuseUnreadBelow();
    }
  }

  private path(): string {
    const parent = this.parent!;
    const above = parent.parent ? parent.path() : "";
    if (parent.kind != JsonKind.Array) return (above.length > 0 ? above + "." : "") + this.key.toText();
    let index = 0;
    for (let item = parent.firstChild; item && item != this; item = item!.nextSibling) index++;
    return above + "[" + integerText(index) + "]";
  }
}
