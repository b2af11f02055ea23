// LuxGate's scenario from start to end, with LUX and BTC on two embedded chains. Its steps are in luxgate/steps.mjs.
//
//   node examples/luxgate-scenario.mjs
import { join } from "node:path";
import { Chain } from "limitbook";
import { directory, limitbook, playScenario } from "./luxgate/steps.mjs";

const chain = await Chain.open(join(directory, "btc/chain"), { chainId: "btc-1" });

await playScenario({
  setting: "Two chains, a board on the first, a lock contract on each, and a key for each party",
  async prepare(taker) {
    const lockContract = limitbook("atomic-swap deploy --home btc").address;
    await chain.mint(taker, [{ denom: "sat", amount: "100000000" }]);
    return { side: { home: "btc", denom: "sat", decimals: 8 }, lockContract };
  },
  holdings: async (_role, address) => `${(await chain.getBalance(address, "sat")).amount} sat`,
  close: () => chain.close(),
});
