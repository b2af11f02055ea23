// A second process on the built host. Its first argument is a job in JSON.
import { writeSync } from "node:fs";
import { Chain } from "../../../build/host/chain/index.js";

const { directory, sender, calls, repeat = 1, keepGoing = false } = JSON.parse(process.argv[2]);
const chain = await Chain.open(directory);
const say = (value) => writeSync(1, `${JSON.stringify(value)}\n`);
for (let round = 0; round < repeat; round++) {
  for (const instructions of calls) {
    const outcome = await chain.executeMultiple(sender, instructions).catch((error) => {
      if (keepGoing) return error;
      throw error;
    });
    say({
      height: outcome.height,
      code: outcome.code,
      log: outcome.log,
      peakMiB: process.resourceUsage().maxRSS / 1024,
    });
  }
}
await chain.close();
