import { rmSync } from "node:fs";
import { join } from "node:path";
import { commandLine } from "./command-line";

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
