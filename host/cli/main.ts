#!/usr/bin/env node
import { runProgram } from "./program";

// A reader such as `head` may leave early. The work in hand still ends in order.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = 1;
});

void runProgram(process.argv.slice(2), process).then((exitCode) => {
  process.exitCode ||= exitCode;
});
