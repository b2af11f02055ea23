import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readMnemonic } from "../../../host/cli/node-settings";
import { safeText, toJson } from "../../../host/cli/terminal";
import { commandLine } from "./command-line";

const { run, text, home } = commandLine();
const PHRASE = `${"abandon ".repeat(11)}zebra`;

beforeAll(() => text("sell 10 ATOM at 10 USD"));

test.each([
  ["sell 1,500 ATOM at 10 USD", 1, 'amount "1,500" is ambiguous: write 1500 or 1.500'],
  ["sell 1 ATOM at 10,250 USD", 1, 'price "10,250" is ambiguous'],
  ["sell 1.0000001 ATOM at 10 USD", 1, "1.0000001 ATOM is not a whole number of units"],
  ["sell 0.000001 ATOM at 0.5 USD", 1, "worth 0.0000005 USD, which is less than one unit"],
  ["sell -1 ATOM at 10 USD", 1, "is negative"],
  ["sell 0 ATOM at 10 USD", 1, "zero amount"],
  ["sell 1 ATOM at 0 USD", 1, "zero amount"],
  ["sell 1 ATOM for 10 USD", 2, "Allowed choices are at"],
  ["sell 1 ATOM at 10", 2, "missing required argument 'quote'"],
  ["sell 1 ATOM at 10 USDC", 1, 'unknown asset "USDC"'],
  ["sell 1 ATOM at 10 uatom", 1, "same asset on both sides"],
  [
    "sell 2000000 ATOM at 10 USD",
    1,
    "insufficient funds: maker has 999990 ATOM, and this needs 2000000 ATOM",
  ],
  ["sell 1 ATOM at 10 usdd", 1, "nobody holds the denom usdd"],
  [
    "sell 1 ATOM at 10 USD --from nobody",
    1,
    '"nobody" is not an address or an account (maker, taker, keeper)',
  ],
  ["sell 1 ATOM at 10 USD --expires 2031-02-30T00:00Z", 1, "expiry"],
  ["sell 1 ATOM at 10 USD --expires 2031-02-03T00:00", 1, "expiry"],
  ["buy 1 ATOM at 10 USD --execution post-only", 1, "post_only order would trade"],
  [
    "update 1 buy 1 ATOM at 10 USD",
    1,
    "order 1 is to sell 10 ATOM at 10 USD, and an update cannot change its side",
  ],
  ["update 1", 1, "give new terms"],
  ["cancel 1 --from taker", 1, "unauthorized"],
  ["cancel 1 --all", 1, "either order ids or --all"],
  ["cancel 1.5", 2, "Expected a whole number"],
  ["fill 9", 1, "order not found"],
  ["swap 1 LUX for ATOM", 1, "no order sells ATOM for 1 LUX"],
  ["swap 10 USD for ATOM --min-receive 1.000001", 1, "min_receive not met"],
  ["swap 10 USD for ATOM --slippage 100", 1, "not below 100"],
  ["keeper ATOM USD", 1, "no pool of ATOM and USD is known"],
  ["asset add usd uosmo --decimals 6", 1, "USD is uusd already"],
  ["asset add STAKE stake --decimals 6", 1, "must differ from the denom"],
  ["asset add UATOM uosmo --decimals 6", 1, "is a denom"],
  ["asset add OSMO uosmo", 1, "give --decimals"],
  ["sel", 2, "unknown command 'sel' (did you mean sell?)"],
  ["orders --node localhost:26657", 1, "must begin with http://"],
  ["run missing.json", 1, "cannot read missing.json: there is no such file"],
])("%s fails with one line", async (line, code, message) => {
  const result = await run(line);
  expect(result).toEqual({ code, stdout: "", stderr: expect.stringMatching(/^limitbook: .+\n$/) });
  expect(result.stderr).toContain(message);
  expect(JSON.parse((await run(`${line} --json`)).stderr).error).toContain(message);
});

test("every command's help has examples", async () => {
  const names = (await text("--help"))
    .match(/(?<=^ {2})[a-z][\w-]+(?= )/gm)
    .filter((name) => !["help", "limitbook"].includes(name));
  expect(names.length).toBeGreaterThan(20);
  for (const name of names)
    expect(await text(`${name} --help`)).toMatch(new RegExp(`Examples:\n {2}limitbook .*${name}`));
});

test.each([`--mnemonic "${PHRASE}"`, `"--mnemonic=${PHRASE}"`, `--mnemonic-file "${PHRASE}"`, PHRASE])(
  "a mnemonic in the arguments is refused and not repeated (%#)",
  async (words) => {
    const { code, stderr } = await run(`balances ${words}`);
    expect([code, stderr]).toEqual([1, expect.stringContaining("never taken as an argument")]);
    expect(stderr).not.toMatch(/abandon|zebra/);
  },
);

test.each([
  [`${PHRASE}s`, "a wrong or misplaced word"],
  [`words: ${PHRASE}`, "nothing else, not 13"],
])("a bad mnemonic file is described and not quoted (%#)", async (content, message) => {
  const file = join(home, "key.txt");
  writeFileSync(file, content);
  // The mnemonic is checked before the node is asked for anything.
  const { stderr } = await run(`balances --node http://127.0.0.1:0 --mnemonic-file ${file}`);
  expect(stderr).toContain(message);
  expect(stderr + (await run(`run ${file}`)).stderr).not.toMatch(/abandon|zebra/);
});

// The variable gives the name as it is, and a swap's file gives it behind a directory.
test.each([PHRASE, PHRASE.toUpperCase(), join(home, PHRASE)])(
  "a mnemonic in place of its file's name is refused and not repeated (%#)",
  (mnemonicFile) => {
    expect(() => readMnemonic({ mnemonicFile })).toThrow(
      new Error(
        "a mnemonic stands where its file's name belongs; put it in a file, or in LIMITBOOK_MNEMONIC",
      ),
    );
  },
);

test("foreign text cannot steer the terminal, and means the same in JSON", async () => {
  const hostile = "a\u001b[2J\r\n\u009b\u202e\u2028\u{e0041}\ud800é";
  expect(safeText(hostile)).toBe("a\\u001b[2J\\u000d\\u000a\\u009b\\u202e\\u2028\\udb40\\udc41\\ud800é");
  expect(toJson({ hostile, amount: 2n ** 64n })).toMatch(/^[ -~é]+$/);
  expect(JSON.parse(toJson({ hostile, amount: 2n ** 64n }))).toEqual({
    hostile,
    amount: "18446744073709551616",
  });
  expect((await run("sell\u001b[2J")).stderr).toContain("sell\\u001b[2J");
});
