import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";

export const LOOPBACK = "127.0.0.1";

/** Returns the port, which the system picks if `port` is 0. */
export async function listen(server: Server, host: string, port: number): Promise<number> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "the port is in use" : message;
    throw new Error(`cannot listen on ${host}:${port}: ${cause}`, { cause: error });
  }
  return (server.address() as AddressInfo).port;
}
