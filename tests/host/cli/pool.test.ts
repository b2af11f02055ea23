import { createTestPool, POOLS } from "../keeper/test-pool";
import { atom, commandLine, usd } from "./command-line";

describe.each(Object.entries(POOLS))("pool swap under the rules of %s", (_, rules) => {
  test.each([
    ["ATOM", "USD"],
    ["USD", "ATOM"],
  ])("holds %s for %s to its slippage when the decimals differ", async (offered, wanted) => {
    const cli = commandLine();
    const reserves = [atom(10n ** 10n), usd(10n ** 10n)];
    const pool = await cli.withSession(({ chain }) =>
      createTestPool(chain, chain.address("maker"), reserves, [8, 6], rules),
    );
    const swap = (amount) => `pool swap ${amount} ${offered} for ${wanted} --pool ${pool} --slippage 1`;
    expect(await cli.text(swap(10), cli.landsFirst(swap(10)))).toContain(`Paid 10 ${offered}`);
    const late = await cli.run(swap(10), cli.landsFirst(swap(3000)));
    expect([late.code, late.stderr]).toEqual([1, expect.stringMatching(/spread/i)]);
  });
});
