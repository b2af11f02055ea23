import { startCore } from "./core-mock";
import { Miner } from "./miner";
import { START } from "./parties";

/** One mock and its miner for a test file. What a test has changed of the mock's answers is undone after it. */
export function onCore(use) {
  let core, miner, methods;
  beforeAll(async () => {
    core = await startCore();
    miner = await Miner.on(core.settings, START);
    methods = core.methods;
  });
  beforeEach(() => {
    Object.assign(core, {
      methods: { ...methods },
      calls: [],
      intercept: undefined,
      estimate: undefined,
      pruneHeight: undefined,
    });
    core.chain.leastRate = 100n;
    core.chain.mempool.clear();
    use(core, miner);
  });
  afterAll(() => core.stop());
}
