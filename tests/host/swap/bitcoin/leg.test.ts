import { legCases } from "./leg-cases";
import { onCore } from "./on-core";

let miner;
onCore((_core, itsMiner) => (miner = itsMiner));

legCases(() => miner);
