// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it as a user would.
// It needs the npm registry, so it is not part of `npm test`.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { checkPage } from "./page.mjs";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const { devDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const USER_TOOLS = ["jest", "typescript", "@types/node"].map((name) => `${name}@${devDependencies[name]}`);
const TSC_FLAGS = ["--strict", "--module", "nodenext", "--target", "es2022", "--types", "node"];
// The packages that ts-codegen imports have declarations that do not compile.
const CODEGEN_FLAGS = [...TSC_FLAGS, "--skipLibCheck"];
const OTHER_TOOLS = ["jest@29", "@cosmwasm/ts-codegen@1.14"];
const NPM_FLAGS = ["--no-audit", "--no-fund", "--prefer-offline"];

const scratch = mkdtempSync(join(tmpdir(), "limitbook-package-"));
const source = join(scratch, "source");

// `npm run` puts the checkout's own tools and settings into the environment.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local|config_loglevel)|NODE_TEST|LIMITBOOK_)/.test(name),
  ),
);
env.PATH = env.PATH.split(":")
  .filter((folder) => !folder.includes("node_modules"))
  .join(":");

function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

// Packing builds, so it works on a copy of all that git does not ignore.
before(() => {
  for (const file of run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
    "\0",
  )) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(source, file));
  }
  run(source, "git", "init", "--quiet");
  run(source, "git", "add", "--all");
  run(
    source,
    "git",
    "-c",
    "user.name=check",
    "-c",
    "user.email=check@example.invalid",
    "commit",
    "-qm",
    "Copy",
  );
});
after(() => rmSync(scratch, { recursive: true, force: true }));

let tarball;

function packed() {
  if (tarball) return tarball;
  run(source, "npm", "ci", "--ignore-scripts", ...NPM_FLAGS);
  return (tarball = join(source, run(source, "npm", "pack", "--silent").trim().split("\n").at(-1)));
}

function install(project, ...specifiers) {
  mkdirSync(project);
  cpSync(join(ROOT, "tests/package/user"), project, { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "private": true }\n');
  run(project, "npm", "install", ...NPM_FLAGS, ...specifiers);
}

const origins = { "npm pack": packed, "a git URL": () => `git+${pathToFileURL(source)}` };

for (const [origin, specifier] of Object.entries(origins)) {
  describe(`installed from ${origin}`, () => {
    const project = join(scratch, origin.replaceAll(" ", "-"));
    const installed = join(project, "node_modules/limitbook");
    const bin = (name, ...args) => run(project, join(project, "node_modules/.bin", name), ...args);

    before(() => install(project, specifier(), ...USER_TOOLS));

    test("the demo runs", () => assert.match(bin("limitbook", "demo"), /Made 1 trade/));

    test("the page is served, with all its files", () => checkPage(project, env));

    test("the command keeps a chain on disk, and runs the example scenario", () => {
      bin("limitbook", "sell", "1", "ATOM", "at", "10", "USD");
      assert.match(bin("limitbook", "fill", "1"), /Paid 10 USD and received 1 ATOM/);
      assert.match(bin("limitbook", "run", join(installed, "examples/trade.json")), /Ran 10 steps/);
    });

    test("the command loads CosmJS for --node", () => {
      assert.throws(() => bin("limitbook", "orders", "--node", "no-url"), /must begin with http/);
    });

    test("the Wasm files are there, and match their checksums", () => {
      const lines = ["limit_order.wasm", "order_board.wasm", "swap_lock.wasm"].map((file) => {
        const checksum = createHash("sha256").update(readFileSync(join(installed, "build", file)));
        return `${checksum.digest("hex")}  ${file}\n`;
      });
      assert.equal(readFileSync(join(installed, "build/checksums.txt"), "utf8"), lines.join(""));
    });

    test("a plain jest test uses the harness", () => {
      assert.equal(JSON.parse(bin("jest", "--json")).numPassedTests, 3);
    });

    test("limitbook/network loads, with its types and the chain registry", () => {
      bin("tsc", ...TSC_FLAGS, "--skipLibCheck", "network.mts");
      assert.equal(run(project, process.execPath, "network.mjs"), "osmosis-1 true\n");
    });

    test("the example bot loads", () => {
      const bot = pathToFileURL(join(installed, "examples/market-maker.mjs"));
      const script = `console.log(Object.keys(await import("${bot}")).join())`;
      assert.equal(run(project, process.execPath, "--input-type=module", "--eval", script), "requote\n");
    });

    test("an ES module uses it, and tsc finds its types", () => {
      bin("tsc", ...TSC_FLAGS, "trade.mts");
      // CosmJS's own declarations name packages that it does not install.
      bin("tsc", ...TSC_FLAGS, "--skipLibCheck", "cosmjs.mts");
      assert.equal(run(project, process.execPath, "trade.mjs"), "order 1 has 100 left\n");
    });
  });
}

describe("with jest 29 and ts-codegen", () => {
  const project = join(scratch, "other-tools");
  const bin = (name) => join(project, "node_modules/.bin", name);

  before(() => install(project, packed(), ...USER_TOOLS.slice(1), ...OTHER_TOOLS));

  test("jest 29's workers report each failed test of a file", () => {
    const flags = ["--json", "--no-cache", "--maxWorkers=2", "--testRegex", "(workers/.*|spec)\\.cjs$"];
    const { stdout, stderr } = spawnSync(bin("jest"), flags, { cwd: project, env, timeout: 300_000 });
    assert.doesNotMatch(String(stderr), /serialize a BigInt/);
    assert.match(String(stderr), /ChainError: .*no such contract/);
    const { numFailedTests, numPassedTests } = JSON.parse(stdout);
    assert.deepEqual({ numFailedTests, numPassedTests }, { numFailedTests: 3, numPassedTests: 5 });
  });

  test("the clients generated from all three schemas compile, and take a Chain", () => {
    run(project, process.execPath, "codegen.cjs");
    run(project, bin("tsc"), ...CODEGEN_FLAGS, "generated-clients.cts");
    const output = run(project, process.execPath, "generated-clients.cjs");
    assert.equal(output, "order asks 900\nboard trades LUX/BTC\nlock is redeemed\n");
  });
});
