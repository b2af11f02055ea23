// The built servers and clients in a process of their own, whose memory the test can cap and read.
import { createRequire } from "node:module";

const load = (path) => createRequire(import.meta.url)(`../../../build/host/${path}`);
const { startRpcServer } = load("board/rpc/server");
const { askMaker, listenForTakers } = load("swap/wire");
const { connectNode } = load("network");

const rpc = await startRpcServer({}, 0, process.argv[2]);
const maker = await listenForTakers("127.0.0.1", 0, () => Promise.reject(new Error("it was read")));
const tasks = {
  peakBytes: async () => process.resourceUsage().maxRSS * 1024,
  connectNode,
  askMaker: (contact) => askMaker(contact, () => Promise.reject(new Error("it was read"))),
};
process.on("message", async ({ task, argument }) => process.send(await tasks[task](argument).catch(String)));
process.on("disconnect", () => process.exit());
process.send({ rpcPort: Number(new URL(rpc.url).port), makerPort: maker.port });
