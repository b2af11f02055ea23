import { resolve } from "node:path";
import { runProgram } from "../../../host/cli/program";
import { scratch } from "../../support/scratch";

export const MAIN = resolve(__dirname, "../../../build/host/cli/main.js");

/** Runs command lines in this process, on one home directory. Words in double quotes stay together. */
export function commandLine(...settings) {
  const home = scratch();
  async function run(line) {
    const written = { stdout: "", stderr: "" };
    const stream = (name) => ({ write: (text) => (written[name] += text) });
    const words = (line.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ""));
    const code = await runProgram(["--home", home, ...settings, ...words], {
      stdout: stream("stdout"),
      stderr: stream("stderr"),
    });
    return { code, ...written };
  }
  async function text(line) {
    const { code, stdout, stderr } = await run(line);
    if (code !== 0) throw new Error(`${line}: ${stderr}`);
    return stdout;
  }
  const jsonLines = async (line) =>
    (await text(`${line} --json`))
      .trimEnd()
      .split("\n")
      .map((json) => JSON.parse(json));
  const json = async (line) => JSON.parse(await text(`${line} --json`));
  return { home, run, text, json, jsonLines };
}
