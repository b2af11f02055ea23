/** Expects the output to hold the blocks of a page, in their order. In a block, … stands for any text on one line. */
export function expectShown(output, blocks) {
  expect(blocks).not.toEqual([]);
  const patternOf = (block) => block.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll("…", ".*");
  expect(output).toMatch(new RegExp(blocks.map(patternOf).join("[^]*")));
}
