// The parties' one conversation: three lines of JSON over TCP. All that follows goes through the chains.
import { randomBytes } from "node:crypto";
import { connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { isUnreachable, reasonOf } from "../client/errors";
import { isObject, parseExact, quoted } from "../board/exact-json";
import { listen } from "../board/listen";
import { integer, list, matching, object, optional, type Read, type Shape, text, word } from "../board/shape";
import { proof } from "./proof";
import { bytes32, offer, terms } from "./terms";

const MAX_LINE_BYTES = 8_192;
const MAX_CONNECTIONS = 64;
const MAX_REASON_LENGTH = 500;
/** For the other party's first line. */
const OPENING_TIMEOUT_MS = 10_000;
/** The maker reads three chains before it answers. */
const REPLY_TIMEOUT_MS = 60_000;
const MAKER_PATIENCE_MS = 60_000;
const RETRY_PAUSE_MS = 500;
const NEWLINE = 0x0a;

const greeting = object({ protocol: word("limitbook-swap"), version: integer(1, 1), challenge: bytes32 });
const coin = matching((value) => /^[\da-f]{64}:\d{1,7}$/.test(value), "a coin as TXID:INDEX");
/** `coins` show the funds of a taker who pays in bitcoin, since a node cannot tell an address's balance quickly. */
const request = object({ offer, challenge: bytes32, proof, coins: optional(list(coin)) });
const acceptance = object({ terms, proof });
const refusal = object({ refused: text });

export type Request = Read<typeof request>;
export type Acceptance = Read<typeof acceptance>;

const reply: Shape<Acceptance | Read<typeof refusal>> = (value, path) =>
  isObject(value) && "refused" in value ? refusal(value, path) : acceptance(value, path);

/** What the maker does with a request. It throws to refuse. */
export type Consider = (request: Request, challenge: string) => Promise<Acceptance>;

/** Reaches the maker at a contact. `makeRequest` gets the maker's challenge. */
export type Ask = (
  contact: string,
  makeRequest: (challenge: string) => Promise<Request>,
) => Promise<Acceptance>;

export interface Listener {
  readonly port: number;
  close(): void;
}

export const randomHex32 = (): string => randomBytes(32).toString("hex");

const line = (message: object): string => `${JSON.stringify(message)}\n`;

/** Nobody listens at the contact, the line broke, or no answer came. A maker that is starting or busy looks so. */
class Silence extends Error {}

function readLine(socket: Socket, timeoutMs: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let bytes = Buffer.alloc(0);
    const finish = (fault?: string, Kind: new (text: string) => Error = Error): void => {
      clearTimeout(timer);
      socket.off("data", onData).off("close", onClose).pause();
      if (fault) reject(new Kind(fault));
      else resolve(bytes.subarray(0, bytes.indexOf(NEWLINE)));
    };
    const onData = (chunk: Buffer): void => {
      bytes = Buffer.concat([bytes, chunk]).subarray(0, MAX_LINE_BYTES);
      if (bytes.includes(NEWLINE)) finish();
      else if (bytes.length === MAX_LINE_BYTES) finish(`a message is longer than ${MAX_LINE_BYTES} bytes`);
    };
    const onClose = (): void => finish(socket.errored?.message ?? "the connection was closed", Silence);
    const timer = setTimeout(
      () => finish(`no message came within ${timeoutMs / 1000} s`, Silence),
      timeoutMs,
    );
    socket.on("data", onData).on("close", onClose).resume();
    if (socket.closed) onClose();
  });
}

async function receive<T>(socket: Socket, shape: Shape<T>, timeoutMs: number): Promise<T> {
  return shape(parseExact((await readLine(socket, timeoutMs)).toString()), "message");
}

/** A stranger is not told the addresses of the maker's nodes, or the paths of its files. */
function publicReason(error: unknown): string {
  const isOwnTrouble = isUnreachable(error) || (error as NodeJS.ErrnoException).syscall !== undefined;
  return isOwnTrouble
    ? "the maker is out of order; ask again later"
    : reasonOf(error).slice(0, MAX_REASON_LENGTH);
}

export async function listenForTakers(
  host: string,
  port: number,
  consider: Consider,
  timeoutMs = OPENING_TIMEOUT_MS,
): Promise<Listener> {
  const sockets = new Set<Socket>();
  async function converse(socket: Socket): Promise<void> {
    sockets.add(socket);
    socket.on("error", () => {}).on("close", () => sockets.delete(socket));
    const challenge = randomHex32();
    socket.write(line({ protocol: "limitbook-swap", version: 1, challenge }));
    const answer = await receive(socket, request, timeoutMs)
      .then((asked) => consider(asked, challenge))
      .catch((error) => ({ refused: publicReason(error) }));
    socket.end(line(answer), () => socket.destroy());
  }
  const server = createServer((socket) => void converse(socket));
  server.maxConnections = MAX_CONNECTIONS;
  const boundPort = await listen(server, host, port);
  // A failure to accept one connection must not end a process that has funds locked.
  server.on("error", () => {});
  return {
    port: boundPort,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** `tcp://HOST:PORT`, or just `HOST:PORT`. */
export function parseContact(contact: string, what = "the contact"): { host: string; port: number } {
  const [, name, v6, port] = /^(?:tcp:\/\/)?(?:([\w.-]+)|\[([\da-f:]+)\]):(\d{1,5})$/i.exec(contact) ?? [];
  if (Number(port) >= 1 && Number(port) <= 65_535) return { host: name ?? v6, port: Number(port) };
  throw new Error(`${what} ${quoted(contact)} is not of the form tcp://HOST:PORT`);
}

/** A contact is a stranger's text, so nothing is sent to it until it has greeted as a maker. */
export async function askMaker(...[contact, makeRequest]: Parameters<Ask>): Promise<Acceptance> {
  const socket = connect(parseContact(contact)).on("error", () => {});
  let answer: Read<typeof reply>;
  try {
    const { challenge } = await receive(socket, greeting, OPENING_TIMEOUT_MS);
    socket.write(line(await makeRequest(challenge)));
    answer = await receive(socket, reply, REPLY_TIMEOUT_MS);
  } catch (error) {
    throw new Error(`no answer from a maker at ${contact}: ${reasonOf(error)}`, { cause: error });
  } finally {
    socket.destroy();
  }
  if ("refused" in answer) throw new Error(`the maker refuses: ${answer.refused}`);
  return answer;
}

/** As `askMaker`, but it gives a maker that is not listening yet a minute to start, and a slow one a second try. */
export const askPatiently =
  (signal: AbortSignal, log: (text: string) => void, patienceMs = MAKER_PATIENCE_MS): Ask =>
  async (contact, makeRequest) => {
    const deadline = Date.now() + patienceMs;
    for (let tries = 0; ; tries++) {
      try {
        return await askMaker(contact, makeRequest);
      } catch (error) {
        if (!((error as Error).cause instanceof Silence) || (tries > 0 && Date.now() >= deadline))
          throw error;
        if (tries === 0) log(`nobody answers at ${contact} yet; trying for ${patienceMs / 1000} s`);
        await sleep(RETRY_PAUSE_MS, undefined, { signal }).catch(() => Promise.reject(error));
      }
    }
  };
