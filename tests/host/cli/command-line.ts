import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { runProgram } from "../../../host/cli/program";
import { openSession } from "../../../host/cli/session";
import { scratch } from "../../support/scratch";

export const MAIN = resolve(__dirname, "../../../build/host/cli/main.js");
const FIRST_RELEASE = join(__dirname, "../../fixtures/release-0.1.0/limit_order.wasm");

/** Runs command lines in this process, on one home directory. Words in double quotes stay together. */
export function commandLine(...settings) {
  const home = scratch();
  async function run(line, open = undefined) {
    const written = { stdout: "", stderr: "" };
    const stream = (name) => ({ write: (text) => (written[name] += text) });
    const words = (line.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ""));
    const code = await runProgram(["--home", home, ...settings, ...words], {
      stdout: stream("stdout"),
      stderr: stream("stderr"),
      openSession: open,
    });
    return { code, ...written };
  }
  async function text(line, open = undefined) {
    const { code, stdout, stderr } = await run(line, open);
    if (code !== 0) throw new Error(`${line}: ${stderr}`);
    return stdout;
  }
  const jsonLines = async (line) =>
    (await text(`${line} --json`))
      .trimEnd()
      .split("\n")
      .map((json) => JSON.parse(json));
  const json = async (line, open = undefined) => JSON.parse(await text(`${line} --json`, open));

  async function each(...lines) {
    for (const line of lines) await text(line);
  }

  /** A second argument for `run`: these commands land after that one has read the book, and before it lands. */
  const landsFirst =
    (...lines) =>
    async (options) => {
      const session = await openSession(options);
      const { chain } = session;
      chain.executeMultiple = async (...args) => {
        delete chain.executeMultiple;
        for (const line of lines)
          await text(line, async (options) => Object.assign(session.borrowed(), { options }));
        return chain.executeMultiple(...args);
      };
      return session;
    };

  async function withSession(use) {
    const session = await openSession({ home });
    try {
      return await use(session);
    } finally {
      await session.close();
    }
  }

  /** Payouts of coins to this account fail from now on. */
  const block = (name) => withSession(({ chain }) => chain.setBlocked(chain.address(name)));

  /** All that an account has of a coin outside the order book. */
  async function wallet(name, denom) {
    return withSession(async ({ chain }) =>
      BigInt((await chain.getBalance(chain.address(name), denom)).amount),
    );
  }

  return { home, run, text, json, jsonLines, each, landsFirst, withSession, block, wallet };
}

/** A home as the first release left it: its book has that code, and no admin. */
export async function onFirstRelease() {
  const cli = commandLine();
  await cli.withSession(async ({ chain, faucet, names }) => {
    const { codeId } = await chain.upload(faucet, readFileSync(FIRST_RELEASE), "auto");
    const { contractAddress } = await chain.instantiate(faucet, codeId, {}, "limitbook", "auto");
    names.add("contract", { address: contractAddress, isDefault: true });
  });
  return cli;
}

export const onThisRelease = async () => commandLine();

export const BOTH_CODES = [
  ["today's code", onThisRelease],
  ["the first release's code", onFirstRelease],
];

export const atom = (amount) => ({ denom: "uatom", amount });
export const usd = (amount) => ({ denom: "uusd", amount });
