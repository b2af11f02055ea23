import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Chain, type ChainOptions } from "../../../host/chain";

/** Directories and chains that go away after each test of the calling file. */
export function useScratch() {
  const directories: string[] = [];
  const chains: Chain[] = [];
  afterEach(async () => {
    for (const chain of chains.splice(0)) await chain.close();
    for (const directory of directories.splice(0)) rmSync(directory, { recursive: true });
  });
  const newDirectory = () =>
    directories[directories.push(mkdtempSync(join(tmpdir(), "limitbook-test-"))) - 1];
  const open = async (directory = newDirectory(), options?: ChainOptions) =>
    chains[chains.push(await Chain.open(directory, options)) - 1];
  const stores: [string, (options?: ChainOptions) => Promise<Chain>][] = [
    ["in memory", async (options) => new Chain(options)],
    ["on disk", (options) => open(undefined, options)],
  ];
  return { newDirectory, open, stores };
}
