import { spawn } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { join } from "node:path";
import { runProgram } from "../../../host/cli/program";
import { ROOT } from "../../support/wasm";

/** Runs a command in this process. */
export async function limitbook(...args) {
  const output = { stdout: "", stderr: "" };
  const stream = (name) => ({ write: (text) => (output[name] += text) });
  const code = await runProgram(args.map(String), { stdout: stream("stdout"), stderr: stream("stderr") });
  return { code, ...output };
}

/** The JSON that a command prints. It throws the command's error. */
export async function jsonOf(...args) {
  const { code, stdout, stderr } = await limitbook(...args, "--json");
  if (code !== 0) throw new Error(JSON.parse(stderr).error);
  return JSON.parse(stdout);
}

const running = new Set();
afterAll(() => running.forEach((child) => child.kill("SIGKILL")));

/** Runs the built command as a process. `says` waits for its output, on either stream, to match. */
export function launch(args, cwd = undefined, variables = {}) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith("LIMITBOOK_")),
  );
  const child = spawn(process.execPath, [join(ROOT, "build/host/cli/main.js"), ...args.map(String)], {
    cwd,
    env: { ...env, ...variables },
  });
  running.add(child);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].on("data", (chunk) => {
      output[name] += chunk;
      child.emit("output");
    });
  }
  let hasEnded = false;
  const ended = once(child, "close").then(([code]) => {
    hasEnded = running.delete(child);
    return { code, ...output };
  });
  async function says(pattern) {
    for (;;) {
      const match = pattern.exec(output.stdout + output.stderr);
      if (match) return match;
      if (hasEnded) throw new Error(`it ended without saying ${pattern}:\n${output.stdout}${output.stderr}`);
      await Promise.race([once(child, "output"), ended]);
    }
  }
  return { child, output, ended, says };
}

export const rpcHeaders = (cookie) => ({
  authorization: `Basic ${Buffer.from(cookie).toString("base64")}`,
  "content-type": "application/json",
});

/** Unlike fetch, this can set or leave out any header. */
export async function post(url, headers, body, method = "POST") {
  const given = Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined));
  const [response] = await once(
    request(url, { method, headers: given })
      .on("error", () => {})
      .end(body),
    "response",
  );
  return {
    status: response.statusCode,
    headers: response.headers,
    text: Buffer.concat(await response.toArray()).toString(),
  };
}
