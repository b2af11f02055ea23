import { legCases } from "../host/swap/bitcoin/leg-cases";
import { Miner } from "../host/swap/bitcoin/miner";
import { START } from "../host/swap/bitcoin/parties";
import { NODES, startNode } from "./nodes";

describe.each(NODES)("on %s", (kind) => {
  let node, miner;
  beforeAll(async () => {
    node = await startNode(kind);
    miner = await Miner.on(node.settings, START);
  });
  afterAll(() => node.stop());

  legCases(() => miner);
});
