// The websocket: every RPC method, and subscriptions to the blocks that any process makes.
import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import type { Condition } from "../../chain/blocks/search";
import { refusalOf } from "../access";
import { readQuery, Unanswerable } from "../chain-view";
import type { Port } from "../http";
import { LIMITS } from "../limits";
import { stringify } from "../proto/json";
import type { Services } from "../services";
import { blockEvents, type ChainEvent, matches, txEvent } from "./events";
import { answerText, type Id, rpcErrorBody } from "./json-rpc";
import type { Method } from "./methods";
import { ToldBlocks } from "./told-blocks";

/** How soon another process's block is noticed. */
const POLL_MS = 50;
/** `advanceBlocks` can add any number at once. Of a longer run, only the transactions are told. */
const MAX_BLOCKS_TOLD = 1_000;
const GOING_AWAY = 1001;

type Subscriptions = Map<string, { readonly id: Id; readonly conditions: readonly Condition[] }>;

const wantsBlocks = (subscriptions: Subscriptions): boolean =>
  [...subscriptions.keys()].some((query) => query.includes("NewBlock"));

export class Sockets {
  private readonly server: WebSocketServer;
  private readonly clients = new Map<WebSocket, Subscriptions>();
  private readonly timer = setInterval(() => this.tell(true), POLL_MS).unref();
  private readonly told: ToldBlocks;

  constructor(
    private readonly services: Services,
    private readonly port: Pick<Port, "allowedOrigins" | "maxBodyBytes">,
  ) {
    this.told = new ToldBlocks(services.ledger);
    this.server = new WebSocketServer({ noServer: true, maxPayload: port.maxBodyBytes });
    services.producer.on("block", () => this.tell(false));
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const refuse = (status: number, cause: string): void => {
      const body = rpcErrorBody(cause);
      const start = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nconnection: close\r\ncontent-length: ${Buffer.byteLength(body)}`;
      socket.on("error", () => {}).end(`${start}\r\n\r\n${body}`, () => socket.destroy());
    };
    const refusal = refusalOf(request, this.port.allowedOrigins);
    if (refusal) return refuse(403, refusal);
    if (!/^\/+websocket\/?(\?|$)/.test(request.url ?? ""))
      return refuse(404, "the websocket is at /websocket");
    if (this.clients.size >= LIMITS.websockets)
      return refuse(503, `the limit of ${LIMITS.websockets} websockets is reached`);
    this.server.handleUpgrade(request, socket, head, (client) => this.serve(client));
  }

  close(): void {
    clearInterval(this.timer);
    this.server.close();
    for (const client of this.clients.keys()) {
      client.close(GOING_AWAY, "the node stops");
      setTimeout(() => client.terminate(), POLL_MS * 10).unref();
    }
  }

  private serve(client: WebSocket): void {
    const subscriptions: Subscriptions = new Map();
    this.clients.set(client, subscriptions);
    // The library closes the socket itself after a bad frame or one that is too large.
    client.on("error", () => {}).on("close", () => this.clients.delete(client));
    let queue = Promise.resolve();
    let waiting = 0;
    // One call at a time, and no reading meanwhile, so that a client that floods is held to the limit on what is unread.
    client.on("message", (data) => {
      waiting++;
      client.pause();
      queue = queue.then(async () => {
        if (client.readyState === client.OPEN) {
          const { body } = await answerText(this.services, String(data), (name, id) =>
            this.method(subscriptions, name, id),
          );
          if (body) this.send(client, body);
        }
        if (--waiting === 0) client.resume();
      });
    });
  }

  private send(client: WebSocket, text: string): void {
    if (client.bufferedAmount > LIMITS.unreadBytes) client.terminate();
    else client.send(text);
  }

  private method(subscriptions: Subscriptions, name: string, id: Id): Method | undefined {
    const done =
      (change: (query: string) => void): Method[1] =>
      (_, params) => {
        change(params.text("query"));
        return {};
      };
    const remove = (queries: string[]): void => {
      if (!queries.map((query) => subscriptions.delete(query)).includes(true))
        throw new Unanswerable("subscription not found");
    };
    if (name === "subscribe") return [["query"], done((query) => this.subscribe(subscriptions, query, id))];
    if (name === "unsubscribe") return [["query"], done((query) => remove([query]))];
    return name === "unsubscribe_all" ? [[], done(() => remove([...subscriptions.keys()]))] : undefined;
  }

  private subscribe(subscriptions: Subscriptions, query: string, id: Id): void {
    if (subscriptions.size >= LIMITS.subscriptions)
      throw new Unanswerable(`max_subscriptions_per_client ${LIMITS.subscriptions} reached`);
    if (subscriptions.has(query)) throw new Unanswerable("already subscribed");
    const conditions = readQuery(query);
    // It begins after the present block, whether or not anybody has listened before.
    if (this.subscribers().length > 0) this.tell(false);
    else this.told.begin();
    subscriptions.set(query, { id, conditions });
  }

  private subscribers(): [WebSocket, Subscriptions][] {
    return [...this.clients].filter(([client, { size }]) => size > 0 && client.readyState === client.OPEN);
  }

  private tell(mayMakeBlock: boolean): void {
    const { view, producer } = this.services;
    const subscribers = this.subscribers();
    if (subscribers.length === 0) return;
    try {
      if (mayMakeBlock && subscribers.some(([, subscriptions]) => wantsBlocks(subscriptions)))
        producer.keepFresh();
      const [from, latest] = [this.told.lastHeight() + 1, view.height];
      if (latest < from) return;
      const firstTold = Math.max(from, latest - MAX_BLOCKS_TOLD + 1, view.earliestHeight);
      this.told.add(firstTold, latest);
      for (const tx of view.txsBetween(from, firstTold - 1)) this.publish(subscribers, txEvent(tx));
      for (let height = firstTold; height <= latest; height++) {
        for (const event of blockEvents(this.services, view.block(height))) this.publish(subscribers, event);
      }
    } catch (error) {
      // They would miss events, and must know it.
      for (const [client] of subscribers) client.terminate();
      producer.options.onError(error as Error);
    }
  }

  private publish(subscribers: [WebSocket, Subscriptions][], event: ChainEvent): void {
    let rest: string | undefined;
    for (const [client, subscriptions] of subscribers) {
      for (const [query, { id, conditions }] of subscriptions) {
        if (!matches(event, conditions)) continue;
        rest ??= `"data":${stringify(event.data())},"events":${stringify(event.tags)}`;
        this.send(
          client,
          `{"jsonrpc":"2.0","id":${stringify(id)},"result":{"query":${stringify(query)},${rest}}}`,
        );
      }
    }
  }
}
