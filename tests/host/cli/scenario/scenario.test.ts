import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { JsonFile } from "../../../../host/cli/scenario/json-tree";
import { readScenario } from "../../../../host/cli/scenario/scenario";
import { render } from "../../../../host/cli/scenario/template";
import { decodeUserText } from "../../../../host/board/user-text";
import { damaged, runs } from "../../../support/random";

const EXAMPLE = readFileSync(join(__dirname, "../../../../examples/trade.json"));
const LIKELY_BYTES = Buffer.from('{}[]",:$\\\n\r\t /*0-e.');

const withStep = (step) => `{"accounts": ["maker"],\n"steps": [\n${step}\n]}`;

function rendered(text) {
  const file = new JsonFile(text, "file");
  return render(file, file.root, (name) => `"<${name}>"`);
}

function parsed(text) {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return undefined;
  }
}

test.each([
  ["", "line 1: invalid JSON at column 1: value expected"],
  ["[]", "line 1: a scenario must be an object"],
  ['{"version": 2, "steps": []}', "line 1: the version is 2, and this release reads 1"],
  ['{"accounts": ["a", "a"], "steps": []}', "line 1: the name a is taken"],
  [withStep("{},"), "line 4: invalid JSON at column 1: value expected"],
  [withStep("// note"), "line 3: invalid JSON at column 1: invalid comment token"],
  [withStep('{"msg": {}}'), "line 3: a step must have exactly one of upload,"],
  [withStep('{"query": "$maker"}'), 'line 3: the query step needs the field "msg"'],
  [withStep('{"query": "$maker",\n"mgs": {}}'), 'line 4: the query step has no field "mgs"'],
  [withStep('{"query": "$maker", "msg": 1, "msg": 2}'), 'line 3: a step has the field "msg" twice'],
  [withStep('{"query": "$maker", "msg": [\n"$taker"]}'), 'line 4: "taker" is not in "accounts"'],
  [withStep('{"instantiate": "$maker", "msg": {}}'), "line 3: $maker is not a code"],
  [
    withStep('{"upload": "a", "as": "b", "expect_error": "c"}'),
    'line 3: a step that is to fail cannot have "as"',
  ],
  [withStep('{"fund": "$maker", "funds": "1,500uusd"}'), "line 3: funds must be like"],
  [withStep('{"fund": "$maker", "funds": "1.5uusd"}'), "line 3: funds must be like"],
  [withStep('{"fund": "$maker", "funds": "1e6uusd"}'), "line 3: funds must be like"],
  [withStep('{"advance": {"blocks": 1.0}}'), "line 3: expected a whole number"],
])("%j is refused at its line", (text, message) => {
  expect(() => readScenario(text, "file")).toThrow(`file, ${message}`);
});

test("nesting is read up to 64 levels, and refused past them however deep it goes", () => {
  const nested = (levels) => "[".repeat(levels) + "]".repeat(levels);
  expect(rendered(nested(64))).toBe(nested(64));
  for (const text of [nested(65), nested(4_000_000)])
    expect(() => rendered(text)).toThrow("more than 64 levels");
  for (const opener of ["[}", '{"a":]', '[{"a"},', '{[],"a":'])
    expect(() => rendered(opener.repeat(500_000))).toThrow(/^file, line 1: /);
});

test("names and $base64 are replaced, and nested encoding cannot grow without end", () => {
  expect(rendered('{ "$a": "$a", "b": "$$a", "c": {"$base64": [1.50, "$a"]} }')).toBe(
    `{"$a":"<a>","b":"$a","c":"${btoa('[1.50,"<a>"]')}"}`,
  );
  expect(() => rendered(`${'{"$base64":'.repeat(60)}"${"a".repeat(1_000)}"${"}".repeat(60)}`)).toThrow(
    "longer than",
  );
});

test("damaged JSON is refused at a line exactly when JSON.parse refuses it, and otherwise means the same", () => {
  const valid = fc.json({ maxDepth: 4 }).map((text) => Buffer.from(text));
  fc.assert(
    fc.property(fc.oneof(valid, damaged(valid, LIKELY_BYTES)), (bytes) => {
      const text = bytes.toString().replaceAll("$", "S");
      const expected = parsed(text);
      if (expected) expect(JSON.parse(rendered(text))).toEqual(expected.value);
      else expect(() => rendered(text)).toThrow(/^file, line \d+: invalid JSON/);
    }),
    runs(3_000),
  );
});

test("a damaged scenario is refused at a line, or read as JSON.parse reads it", () => {
  fc.assert(
    fc.property(damaged(fc.constant(EXAMPLE), LIKELY_BYTES), (bytes) => {
      let scenario;
      try {
        scenario = readScenario(decodeUserText(bytes, "file"), "file");
      } catch (error) {
        return void expect(error.message).toMatch(/^file, line \d+: /);
      }
      const { steps } = JSON.parse(scenario.file.text);
      expect(scenario.steps.map(({ msg }) => msg && JSON.parse(scenario.file.sourceOf(msg)))).toEqual(
        steps.map(({ msg }) => msg),
      );
      const spelled = (funds) => funds.map(({ amount, denom }) => amount + denom).join();
      expect(scenario.steps.map(({ funds }) => spelled(funds))).toEqual(
        steps.map(({ funds = "" }) => funds.trim().replace(/^0+(\D.*)?/, "")),
      );
    }),
    runs(1_000),
  );
});
