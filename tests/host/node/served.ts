import { once } from "node:events";
import { WebSocket } from "ws";
import { Chain } from "../../../host/chain";
import { serveChain } from "../../../host/node";
import { person, request, send, sign, until, usd } from "./transactions";

const open = [];
afterEach(async () => {
  for (const close of open.splice(0).reverse()) await close();
});

const people = Promise.all([person(), person()]);

/** A node that ends with its test, and fails it by any fault of its own. `a` and `b` have 1,000,000 uusd each. */
export async function served(options = {}, chain = new Chain()) {
  const [a, b] = await people;
  for (const { address } of [a, b]) await chain.mint(address, [usd(1_000_000)]);
  const faults = [];
  const node = await serveChain(chain, { port: 0, onError: (error) => faults.push(error), ...options });
  open.push(async () => {
    await node.close();
    await chain.close();
    expect(faults).toEqual([]);
  });
  const payment = (changes = {}) => sign(node, { messages: [send(a, b)], signers: [a], ...changes });
  return { node, chain, a, b, payment };
}

export async function connect(node, options = {}) {
  const socket = new WebSocket(`${node.rpc.replace("http", "ws")}/websocket`, options);
  const received = [];
  socket.on("message", (data) => received.push(JSON.parse(data)));
  await once(socket, "open");
  socket.on("error", () => {});
  let lastId = 0;
  async function call(method, params) {
    const id = ++lastId;
    socket.send(JSON.stringify(request(method, params, id)));
    const { result, error } = await until(() => received.find((message) => message.id === id));
    return result ?? error;
  }
  const events = (type) =>
    received
      .map(({ result }) => result)
      .filter((result) => result?.data?.type === `tendermint/event/${type}`);
  return { socket, call, events };
}
