import { spawn } from "node:child_process";
import { createRequire } from "node:module";

/** Runs jest, with this script's arguments, as the leader of a process group, so that no node outlives the run. */
export function runJestInGroup(config, env = {}) {
  const jestPath = createRequire(import.meta.url).resolve("jest/bin/jest");
  const jest = spawn(process.execPath, [jestPath, "-c", config, ...process.argv.slice(2)], {
    stdio: ["ignore", "inherit", "inherit"],
    detached: true,
    env: { ...process.env, ...env },
  });

  function stopGroup() {
    try {
      process.kill(-jest.pid, "SIGKILL");
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }

  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stopGroup);
  jest.on("exit", (code) => {
    stopGroup();
    process.exitCode = code ?? 1;
  });
}
