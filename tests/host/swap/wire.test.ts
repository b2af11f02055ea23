import fc from "fast-check";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { createInterface } from "node:readline";
import { askMaker, askPatiently, listenForTakers, parseContact } from "../../../host/swap/wire";
import { UnreachableError } from "../../../host/client/errors";
import { damaged, runs } from "../../support/random";
import { freePort } from "../../support/scratch";
import { directly, newWorld, settle, TRADED } from "./world";

const HOST = "127.0.0.1";
const CHALLENGE = "ab".repeat(32);
const GREETING = `${JSON.stringify({ protocol: "limitbook-swap", version: 1, challenge: CHALLENGE })}\n`;
const LIKELY_BYTES = Buffer.from('{}[]",:\\019af \n');

let world;
const servers = [];
beforeAll(async () => {
  world = await newWorld();
});
beforeEach(() => world.reset());
afterEach(() => servers.splice(0).forEach((server) => server.close()));

async function listen(consider, timeoutMs = undefined) {
  servers.push(await listenForTakers(HOST, 0, consider, timeoutMs));
  return servers.at(-1).port;
}

/** Sends bytes to a maker, and gives its greeting and its answer. */
async function say(port, bytes) {
  const socket = connect(port, HOST).on("error", () => {});
  socket.write(bytes);
  const lines = [];
  for await (const line of createInterface({ input: socket })) {
    if (lines.push(JSON.parse(line)) === 2) break;
  }
  socket.destroy();
  return lines;
}

/** The contact of a server that does `converse` in a maker's place. */
async function impostor(converse) {
  const server = createServer((socket) => converse(socket.on("error", () => {}))).listen(0, HOST);
  servers.push(server);
  await once(server, "listening");
  return `tcp://${HOST}:${server.address().port}`;
}

test("two parties agree over TCP and then need the chains alone", async () => {
  const [maker, taker] = [world.maker(), world.taker()];
  const port = await listen((...args) => maker.consider(...args));
  await taker.start((_, makeRequest) => askMaker(`${HOST}:${port}`, makeRequest));
  servers[0].close();
  await settle(maker, taker);
  expect(await world.holdings()).toEqual(TRADED);
});

test("the maker ends a connection that is silent or says too much, and each gets its own challenge", async () => {
  const [first, silent] = await say(await listen(jest.fn(), 50), "");
  expect(silent).toEqual({ refused: "no message came within 0.05 s" });
  const port = await listen(jest.fn());
  const [second, long] = await say(port, "x".repeat(8_192));
  expect(long).toEqual({ refused: "a message is longer than 8192 bytes" });
  expect((await say(port, `${"{}".padEnd(8_191)}\n`))[1].refused).toContain("message.offer is missing");
  expect(first.challenge).not.toBe(second.challenge);
});

test("a taker is not told where the maker's node is", async () => {
  const port = await listen(() =>
    Promise.reject(new UnreachableError("no answer from the node at http://127.0.0.1:26657")),
  );
  await expect(
    world.taker().start((_, makeRequest) => askMaker(`${HOST}:${port}`, makeRequest)),
  ).rejects.toThrow(/^the maker refuses: the maker is out of order; ask again later$/);
});

test.each([
  ["invalid JSON", "SSH-2.0-server\r\n"],
  ["version must be a whole number from 1 to 1", GREETING.replace(":1,", ":2,")],
  ["longer than 8192 bytes", "x".repeat(100_000)],
  ["the connection was closed", ""],
])("the taker sends nothing to a contact that does not greet as a maker: %s", async (cause, greeting) => {
  const makeRequest = jest.fn();
  await expect(askMaker(await impostor((socket) => socket.end(greeting)), makeRequest)).rejects.toThrow(
    cause,
  );
  expect(makeRequest).not.toHaveBeenCalled();
});

test("a maker that is not running is named", async () => {
  const contact = `tcp://${HOST}:${await freePort()}`;
  await expect(askMaker(contact, jest.fn())).rejects.toThrow(
    `no answer from a maker at ${contact}: connect ECONNREFUSED`,
  );
});

test("a patient taker gives up when its time is over or it is stopped, and does not repeat a refused request", async () => {
  const nobody = `tcp://${HOST}:${await freePort()}`;
  const { signal } = new AbortController();
  await expect(askPatiently(signal, () => {}, 0)(nobody, jest.fn())).rejects.toThrow("ECONNREFUSED");
  await expect(askPatiently(AbortSignal.abort(), () => {})(nobody, jest.fn())).rejects.toThrow(
    "ECONNREFUSED",
  );
  const makeRequest = jest.fn(async () => ({}));
  const refusing = `${HOST}:${await listen(jest.fn())}`;
  await expect(askPatiently(signal, () => {})(refusing, makeRequest)).rejects.toThrow("the maker refuses");
  expect(makeRequest).toHaveBeenCalledTimes(1);
});

test("a contact is a host and a port, and nothing else", () => {
  expect(parseContact("tcp://[::1]:9")).toEqual({ host: "::1", port: 9 });
  expect(parseContact("localhost:65535")).toEqual({ host: "localhost", port: 65_535 });
  for (const contact of [
    "http://localhost:80",
    "localhost",
    "localhost:0",
    "localhost:65536",
    "tcp://localhost:1/x",
    "/run/socket",
  ]) {
    expect(() => parseContact(contact)).toThrow("is not of the form tcp://HOST:PORT");
  }
});

describe("damaged messages", () => {
  const isClean = (text) => !/is not a function|Cannot read|Cannot convert/.test(text);
  const lineOf = (bytes) => Buffer.concat([bytes, Buffer.from("\n")]);

  test("the maker holds its order for no request but the one that was signed", async () => {
    let request;
    await world.taker().start(async (_, makeRequest) => {
      request = await makeRequest(CHALLENGE);
      return world.maker().consider(request, CHALLENGE);
    });
    const port = await listen((asked) => world.maker().consider(asked, CHALLENGE));
    const valid = Buffer.from(JSON.stringify(request));
    const messages = fc.oneof(fc.json().map(Buffer.from), {
      weight: 5,
      arbitrary: damaged(fc.constant(valid), LIKELY_BYTES),
    });
    let accepted = 0;
    const property = fc.asyncProperty(messages, async (bytes) => {
      await world.reset();
      const [, answer] = await say(port, lineOf(bytes));
      if (answer.refused)
        return expect([isClean(answer.refused), world.record("maker")]).toEqual([true, undefined]);
      expect(answer.terms).toMatchObject(request.offer);
      accepted++;
    });
    await fc.assert(property, { ...runs(300), examples: [[valid]] });
    expect(accepted).toBeGreaterThan(0);
  });

  test("the taker agrees to no terms but those that were signed", async () => {
    let answer;
    const contact = await impostor((socket) => {
      socket.write(GREETING);
      socket.once("data", () => socket.end(lineOf(answer)));
    });
    // Each acceptance is signed afresh, so the damage is drawn first and done to it later.
    const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(fc.constantFrom(...LIKELY_BYTES), { maxLength: 2 }));
    let agreed = 0;
    const property = fc.asyncProperty(fc.array(edit, { maxLength: 2 }), async (edits) => {
      await world.reset();
      async function ask(_, makeRequest) {
        const bytes = [...Buffer.from(JSON.stringify(await directly(world.maker())(contact, makeRequest)))];
        for (const [at, dropped, added] of edits) bytes.splice(at % bytes.length, dropped, ...added);
        answer = Buffer.from(bytes);
        return askMaker(contact, async () => ({}));
      }
      const failure = await world
        .taker()
        .start(ask)
        .catch((error) => error);
      if (failure)
        return expect([isClean(failure.message), world.record("taker").terms]).toEqual([true, undefined]);
      expect(world.record("taker").terms).toEqual(world.record("maker").terms);
      agreed++;
    });
    await fc.assert(property, { ...runs(100), examples: [[[]]] });
    expect(agreed).toBeGreaterThan(0);
  });
});
