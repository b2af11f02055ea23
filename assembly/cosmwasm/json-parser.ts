// RFC 8259, nothing more. json-as misreads bad input silently, so it never sees what a user wrote.
import { integerText } from "./amount";
import { ByteWriter } from "./byte-writer";
import { Json, JsonKind } from "./json-value";
import { refuse } from "./refusal";
import { Region } from "./region";

const MAX_MESSAGE_BYTES = 65_536;
const MAX_DEPTH = 32;

const QUOTE: u32 = 0x22;
const BACKSLASH: u32 = 0x5c;
/** What `peek` gives behind the last byte. It is valid nowhere in JSON, so every loop stops at it. */
const END: u32 = 0;

let source = Region.reserve(0);
let position = 0;
let failed = false;

/** Parses what a user wrote. On an error it refuses the call and returns JSON's null. */
export function parseMessage(text: Region): Json {
  if (text.length <= MAX_MESSAGE_BYTES) return parseJson(text);
  refuse(
    "message too large: " +
      integerText(text.length) +
      " bytes, the limit is " +
      integerText(MAX_MESSAGE_BYTES),
  );
  return new Json(null);
}

/** Has no size limit: for what the chain supplies. */
export function parseJson(text: Region): Json {
  source = text;
  position = 0;
  failed = false;
  const root = readValue(null, 0);
  skipSpace();
  if (position < source.length) fail("text after the end");
  return failed ? new Json(null) : root;
}

function fail(problem: string): void {
  if (failed) return;
  failed = true;
  const cause = position < source.length ? problem : "unexpected end";
  refuse("invalid JSON: " + cause + " at byte " + integerText(position));
  position = source.length;
}

function peek(): u32 {
  return select<u32>(source.at(position), END, position < source.length);
}

function accept(character: u32): bool {
  const matches = peek() == character;
  position += i32(matches);
  return matches;
}

/** Returns the byte that follows the white space. */
function skipSpace(): u32 {
  let next = peek();
  while (next <= 0x20 && (next == 0x20 || next == 0x0a || next == 0x0d || next == 0x09)) {
    position++;
    next = peek();
  }
  return next;
}

function readValue(parent: Json | null, depth: i32): Json {
  const value = new Json(parent);
  const first = skipSpace();
  const start = position;
  if (first == QUOTE) {
    value.kind = JsonKind.String;
    value.content = readString();
  } else if (first == 0x7b || first == 0x5b) {
    value.kind = first == 0x7b ? JsonKind.Object : JsonKind.Array;
    if (depth == MAX_DEPTH) fail("nested deeper than " + integerText(MAX_DEPTH) + " levels");
    else readChildren(value, depth + 1);
  } else {
    if (acceptWord("true") || acceptWord("false")) value.kind = JsonKind.Boolean;
    else if (!acceptWord("null")) {
      value.kind = JsonKind.Number;
      skipNumber();
    }
    value.content = source.slice(start, position);
  }
  return value;
}

function readChildren(container: Json, depth: i32): void {
  const isObject = container.kind == JsonKind.Object;
  const closer: u32 = isObject ? 0x7d : 0x5d;
  position++;
  skipSpace();
  if (accept(closer)) return;
  let previous: Json | null = null;
  do {
    const key = isObject ? readKey() : container.content;
    const child = readValue(container, depth);
    child.key = key;
    if (previous) previous.nextSibling = child;
    else container.firstChild = child;
    previous = child;
    skipSpace();
  } while (accept(0x2c));
  if (!accept(closer)) fail(isObject ? "expected , or }" : "expected , or ]");
}

function readKey(): Region {
  if (skipSpace() != QUOTE) {
    fail("expected a field name");
    return source;
  }
  const key = readString();
  skipSpace();
  if (!accept(0x3a)) fail("expected :");
  return key;
}

function acceptWord(word: string): bool {
  const end = position + word.length;
  if (peek() != u32(word.charCodeAt(0)) || end > source.length) return false;
  if (!source.slice(position, end).spells(word)) return false;
  position = end;
  return true;
}

function skipDigits(problem: string): void {
  if (peek() - 0x30 > 9) fail(problem);
  while (peek() - 0x30 <= 9) position++;
}

function skipNumber(): void {
  accept(0x2d);
  if (!accept(0x30)) skipDigits("expected a value");
  if (accept(0x2e)) skipDigits("expected a digit");
  if (accept(0x65) || accept(0x45)) {
    if (!accept(0x2b)) accept(0x2d);
    skipDigits("expected a digit");
  }
}

/** Moves past printable ASCII other than the quote and the backslash. The contract's hottest loop. */
function skipPlain(): void {
  const end = source.offset + source.length;
  let at = source.offset + position - 1;
  let byte: u32;
  do byte = load<u8>(++at);
  while (i32(byte - 0x20 < 0x60) & i32(byte != QUOTE) & i32(byte != BACKSLASH) & i32(at < end));
  position = i32(at - source.offset);
}

function readString(): Region {
  let runStart = ++position;
  let unescaped: ByteWriter | null = null;
  for (skipPlain(); peek() != QUOTE; skipPlain()) {
    if (peek() == BACKSLASH) {
      if (!unescaped) unescaped = new ByteWriter();
      unescaped.bytes(source.slice(runStart, position++));
      writeUtf8(unescaped, readEscape());
      runStart = position;
    } else if (peek() >= 0x80) skipUtf8();
    else fail("a control character in a string");
    if (failed) return source;
  }
  const run = source.slice(runStart, position++);
  return unescaped ? unescaped.bytes(run).finish() : run;
}

/** Returns the code point of the escape whose backslash was just passed. */
function readEscape(): u32 {
  if (!accept(0x75)) {
    for (let i = 0; i < 8; i++) {
      if (accept('"\\/bfnrt'.charCodeAt(i))) return '"\\/\b\f\n\r\t'.charCodeAt(i);
    }
    fail("an unknown escape");
    return 0;
  }
  const unit = readHex();
  if ((unit & 0xf800) != 0xd800) return unit;
  const second: u32 = unit < 0xdc00 && accept(BACKSLASH) && accept(0x75) ? readHex() : 0;
  if ((second & 0xfc00) != 0xdc00) fail("half a surrogate pair");
  return 0x10000 + ((unit & 0x3ff) << 10) + (second & 0x3ff);
}

function readHex(): u32 {
  let unit: u32 = 0;
  for (let i = 0; i < 4 && !failed; i++) {
    const digit = peek() - 0x30;
    const letter = (peek() | 0x20) - 0x61;
    if (digit > 9 && letter > 5) fail("expected a hexadecimal digit");
    else position++;
    unit = (unit << 4) | (digit <= 9 ? digit : letter + 10);
  }
  return unit;
}

function continuationCount(codePoint: u32): i32 {
  return i32(codePoint >= 0x80) + i32(codePoint >= 0x800) + i32(codePoint >= 0x10000);
}

function writeUtf8(out: ByteWriter, codePoint: u32): void {
  const following = continuationCount(codePoint);
  out.byte(following == 0 ? codePoint : (0xff80 >> following) | (codePoint >> (6 * following)));
  for (let shift = 6 * following - 6; shift >= 0; shift -= 6) out.byte(0x80 | ((codePoint >> shift) & 0x3f));
}

function skipUtf8(): void {
  const following = i32(clz(~(peek() << 24))) - 1;
  let codePoint = peek() & (0x3f >> following);
  let taken = 0;
  for (position++; taken < following && (peek() & 0xc0) == 0x80; taken++) {
    codePoint = (codePoint << 6) | (source.at(position++) & 0x3f);
  }
  const isShortestForm = following > 0 && taken == following && continuationCount(codePoint) == following;
  if (!isShortestForm || codePoint > 0x10ffff || codePoint - 0xd800 < 0x800) fail("bytes that are not UTF-8");
}
