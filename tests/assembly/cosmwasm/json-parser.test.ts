import fc from "fast-check";
import { damaged, runs } from "../../support/random";
import { refusal, textOf } from "../library";

function read(input) {
  const printed = textOf("reparse", Buffer.from(input));
  const cause = refusal();
  return cause === null ? { value: JSON.parse(printed) } : { cause };
}

const space = fc.string({ unit: fc.constantFrom(" ", "\t", "\r", "\n"), maxLength: 2 });
const spaced = (text) => fc.tuple(space, text, space).map((parts) => parts.join(""));

const escaped = (character, upper) =>
  character.replace(/[^]/g, (unit) => {
    const hex = unit.charCodeAt(0).toString(16).padStart(4, "0");
    return `\\u${upper ? hex.toUpperCase() : hex}`;
  });
const character = fc.oneof(
  fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
  fc.constantFrom(...'ab"\\/\b\f\n\r\t\0é'),
);
const spelledCharacter = fc
  .tuple(character, fc.nat(3))
  .map(([text, way]) =>
    way < 2 ? escaped(text, way) : text === "/" ? "\\/" : JSON.stringify(text).slice(1, -1),
  );
const string = fc.array(spelledCharacter, { maxLength: 6 }).map((parts) => `"${parts.join("")}"`);
const number = fc.stringMatching(/^-?(0|[1-9][0-9]{0,22})(\.[0-9]{1,3})?([eE][-+]?[0-9]{1,2})?$/);

/** Valid JSON in every spelling. */
const { json } = fc.letrec((tie) => ({
  json: spaced(
    fc.oneof(
      { maxDepth: 5 },
      string,
      number,
      fc.constantFrom("null", "true", "false"),
      tie("array"),
      tie("object"),
    ),
  ),
  array: fc
    .tuple(fc.array(tie("json"), { maxLength: 4 }), space)
    .map(([items, gap]) => `[${items.join()}${gap}]`),
  object: fc
    .tuple(fc.array(fc.tuple(spaced(string), tie("json")), { maxLength: 4 }), space)
    .map(([members, gap]) => `{${members.map((member) => member.join(":")).join()}${gap}}`),
}));

/** JSON.parse, made as strict as a Rust contract: the bytes must be UTF-8 and escapes must be whole characters. */
function reference(bytes) {
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    const value = JSON.parse(text);
    const strings = text.match(/"(?:[^"\\]|\\.)*"/gs) ?? [];
    return strings.every((literal) => JSON.parse(literal).isWellFormed()) ? { value } : undefined;
  } catch {
    return undefined;
  }
}

test("valid JSON is read as JSON.parse reads it", () => {
  fc.assert(
    fc.property(json, (text) => expect(read(text)).toEqual({ value: JSON.parse(text) })),
    runs(3000),
  );
});

test("damaged JSON is refused exactly when JSON.parse refuses it", () => {
  const likely = [...Buffer.from('{}[]",:\\u0189-+.eEdD \0\x1f'), 0x80, 0xbf, 0xc0, 0xe0, 0xed, 0xf4, 0xff];
  const check = (bytes) =>
    expect(read(bytes)).toEqual(reference(bytes) ?? { cause: expect.stringMatching(/^invalid JSON: /) });
  fc.assert(
    fc.property(
      damaged(
        json.map((text) => Buffer.from(text)),
        likely,
      ),
      check,
    ),
    runs(10_000),
  );
});

test.each([
  ["", "unexpected end at byte 0"],
  ['{"a":1', "unexpected end at byte 6"],
  ['"abc', "unexpected end at byte 4"],
  ['{"a":1,}', "expected a field name at byte 7"],
  ['{"a" 1}', "expected : at byte 5"],
  ["[1 2]", "expected , or ] at byte 3"],
  ["[01]", "expected , or ] at byte 2"],
  ["[1.]", "expected a digit at byte 3"],
  ["{} x", "text after the end at byte 3"],
  ["{}\0", "text after the end at byte 2"],
  ["\ufeff{}", "expected a value at byte 0"],
  ['"a\nb"', "a control character in a string at byte 2"],
  ['"\\x"', "an unknown escape at byte 2"],
  ['"\\ud800"', "half a surrogate pair at byte 7"],
  [[0x22, 0xc0, 0xaf, 0x22], "bytes that are not UTF-8 at byte 3"],
  [[0x22, 0xed, 0xa0, 0x80, 0x22], "bytes that are not UTF-8 at byte 4"],
  [[0x22, 0xf4, 0x90, 0x80, 0x80, 0x22], "bytes that are not UTF-8 at byte 5"],
])("%j is refused: %s", (input, problem) => {
  expect(read(input)).toEqual({ cause: `invalid JSON: ${problem}` });
});

test("32 levels are read and 33 are refused", () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  expect(read(nested(32))).toEqual({ value: JSON.parse(nested(32)) });
  expect(read(nested(33))).toEqual({ cause: "invalid JSON: nested deeper than 32 levels at byte 32" });
});

test("65,536 bytes are read and one more is refused", () => {
  expect(read("{}".padEnd(65_536))).toEqual({ value: {} });
  expect(read("{}".padEnd(65_537))).toEqual({ cause: "message too large: 65537 bytes, the limit is 65536" });
});
