import { tradeEveryWay } from "../host/client/journey";
import { startNode } from "./node";

let node;
beforeAll(async () => (node = await startNode()));
afterAll(() => node?.stop());

test("the client trades in every way through a plain CosmJS signing client", () =>
  tradeEveryWay(node.accounts[0], node.accounts[1]));
