// Indexes a made-up chain, and prints how that went.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { History } = require("../../../build/host/history");
const { MADE_UP, madeUpChain } = require("../../../build/host/bench/history-chain");

const [directory, trades] = process.argv.slice(2);
const chain = madeUpChain(Number(trades));
const history = await History.open({ directory, chain, contract: MADE_UP.contract });
if (process.env.KILL_AT_WRITE) {
  // In the middle of an LMDB transaction, where a timer could not be sure to strike.
  const { Store } = require("../../../build/host/history/store");
  const { put } = Store.prototype;
  let left = Number(process.env.KILL_AT_WRITE);
  Store.prototype.put = function (...args) {
    if (--left === 0) process.kill(process.pid, "SIGKILL");
    put.apply(this, args);
  };
}
const { tradeCount, warnings } = await history.catchUp();
console.log(JSON.stringify({ tradeCount, warnings }));
await history.close();
