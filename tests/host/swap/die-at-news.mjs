// Loaded before the command: it kills the process at the first line that none of its earlier lives has said.
import { appendFileSync, readFileSync } from "node:fs";

const path = process.env.LINES_SAID;
const write = process.stderr.write.bind(process.stderr);

process.stderr.write = (text) => {
  // Ids, fees and counts differ with the pace of blocks, and are no new steps.
  const line = text.replace(/\b\w*\d\w*/g, "").trim();
  if (readFileSync(path, "utf8").split("\n").includes(line)) return write(text);
  appendFileSync(path, `${line}\n`);
  return process.kill(process.pid, "SIGKILL");
};
