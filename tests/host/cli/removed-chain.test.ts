import { rmSync } from "node:fs";
import { join } from "node:path";
import { Chain } from "../../../host/chain";
import { openStoredChain } from "../../../host/cli/embedded-chain";
import { runProgram } from "../../../host/cli/program";
import { served } from "../node/served";
import { broadcast, rest, until, usd } from "../node/transactions";
import { commandLine } from "./command-line";

const GONE = "was removed or replaced while this command had it open";

test("a home whose chain was removed is told to deploy, and then works", async () => {
  const cli = commandLine();
  await cli.text("sell 1 ATOM at 10 USD");
  rmSync(join(cli.home, "chain"), { recursive: true });
  for (const line of ["balances", "book ATOM USD"])
    expect((await cli.run(line)).stderr).toContain(
      'the chain was reset or removed since that order book was deployed: run "limitbook deploy"',
    );
  await cli.each("deploy", "sell 2 ATOM at 11 USD", "balances");
  expect((await cli.json("orders")).orders).toHaveLength(1);
});

test.each(["node --port 0", "keeper ATOM/USD", "serve --port 0"])(
  "%s fails when its home is removed",
  async (line) => {
    const cli = commandLine();
    if (line.startsWith("keeper")) await cli.each("deploy", "pool create 100 ATOM 1000 USD");
    const [stdout, stderr] = [{ write: jest.fn() }, { write: jest.fn() }];
    const exit = runProgram(["--home", cli.home, ...line.split(" ")], { stdout, stderr });
    await until(() => stdout.write.mock.calls.length > 0);
    rmSync(cli.home, { recursive: true });
    expect([await exit, stderr.write.mock.calls]).toEqual([1, [[expect.stringContaining(GONE)]]]);
  },
);

test("until it stops, a node takes nothing for a chain that was replaced, and tells of what waited", async () => {
  const cli = commandLine();
  const onWarning = jest.fn();
  const options = { blockTimeMs: 3_600_000, faucet: [usd(1)], onWarning };
  const { node, chain, a, b, payment } = await served(options, await openStoredChain(cli.home));
  const { hash } = await broadcast(node, await payment());
  const next = await payment({ signers: [{ ...a, ahead: 1 }] });
  rmSync(cli.home, { recursive: true });
  await cli.text("balances");
  expect((await broadcast(node, next)).data).toContain(GONE);
  expect((await rest(node, "/faucet", { address: a.address })).message).toContain(GONE);
  await expect(chain.sendTokens(a.address, b.address, [usd(1)])).rejects.toThrow(GONE);
  await expect(chain.getHeight()).rejects.toThrow(GONE);
  await node.close();
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(`${hash}: .*${GONE}`)]]);
});

test("opening a home as a chain names the directory that was meant", async () => {
  const cli = commandLine();
  await cli.text("balances");
  await expect(Chain.open(cli.home)).rejects.toThrow(`open ${join(cli.home, "chain")}`);
});
