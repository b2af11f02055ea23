import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { LimitOrderClient } from "limitbook";
import { connectNode, findChain, isUnreachable } from "limitbook/network";

const gateway = createServer((_, response) => response.writeHead(403).end()).listen(0, "127.0.0.1");
await once(gateway, "listening");
const url = `http://127.0.0.1:${(gateway.address() as AddressInfo).port}`;
const { settings } = findChain("osmosis");
const outcome = await connectNode({ ...settings, url }).then(
  ({ client, address }) => new LimitOrderClient(client, "book", address!),
  isUnreachable,
);
console.log(settings.chainId, outcome);
gateway.close().closeAllConnections();
