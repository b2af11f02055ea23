import { blocksOf, runShell } from "../../support/shell-examples";
import { scratch } from "../../support/scratch";
import { expectShown } from "../../support/shown-output";

const outputOf = (page) => runShell(blocksOf(page, "sh").join(""), scratch());

test("the examples of docs/command.md run as typed, and print what the page shows", async () => {
  const output = await outputOf("docs/command.md");
  expectShown(output, blocksOf("docs/command.md", "text"));
  expect(output).toContain("Ran 4 steps.");
});

test("the examples of docs/keeper.md run as typed, and trade in both directions", async () => {
  const output = await outputOf("docs/keeper.md");
  expectShown(output, blocksOf("docs/keeper.md", "text"));
  expect(output).toMatch(
    /would trade: ATOM from 1 order to the pool.*\nMade 0 trades.*\nblock .*\nMade 1 trade/,
  );
  expect(output).toMatch(/"event":"trade".*"kind":"pool_to_book"/);
});
