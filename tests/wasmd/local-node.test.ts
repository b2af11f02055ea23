// The same requests to `limitbook node` and to wasmd. One pair of nodes serves all the parts, which run in this order.
import { describeAnswers } from "./local-node/answers";
import { describeClients } from "./local-node/clients";
import { describeTransactions } from "./local-node/transactions";
import { startPair } from "./node-pair";

const pair = {};
beforeAll(async () => void Object.assign(pair, await startPair(10)));
afterAll(() => pair.stop?.());

describeTransactions(pair);
describeAnswers(pair);
describeClients(pair);
