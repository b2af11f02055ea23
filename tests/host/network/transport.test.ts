import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { TxBody, TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { reasonOf } from "../../../host/client/errors";
import { connectNode, NodeClient } from "../../../host/network/node-client";

const TX = TxRaw.encode(
  TxRaw.fromPartial({ bodyBytes: TxBody.encode(TxBody.fromPartial({ timeoutHeight: 77n })).finish() }),
).finish();
const HASH = createHash("sha256").update(TX).digest();

describe("a broadcast", () => {
  function clientWith(answer, lookups) {
    const broadcastTxSync = jest.fn(answer);
    const found = { txs: [{ height: 9, index: 0, hash: HASH, tx: TX, result: { code: 0, events: [] } }] };
    const txSearchAll = async () => {
      const next = lookups.shift();
      if (next === "away") throw new Error("no answer");
      return next === "found" ? found : { txs: [] };
    };
    return { client: new NodeClient({ broadcastTxSync, txSearchAll }, {}, {}), broadcastTxSync };
  }

  test("whose answer is lost is looked for and not repeated", async () => {
    const { client, broadcastTxSync } = clientWith(
      () => Promise.reject(new Error("reset")),
      ["away", "absent", "found"],
    );
    expect(await client.broadcastTx(TX)).toMatchObject({
      height: 9,
      transactionHash: HASH.toString("hex").toUpperCase(),
    });
    expect(broadcastTxSync).toHaveBeenCalledTimes(1);
  });

  test("that is never found names its hash and its last block", async () => {
    const { client } = clientWith(async () => ({ code: 0, hash: HASH }), []);
    await expect(client.broadcastTx(TX, 1)).rejects.toMatchObject({
      name: "UnconfirmedError",
      transactionHash: HASH.toString("hex").toUpperCase(),
      lastHeight: 77,
    });
  });

  test("that the node rejects fails at once", async () => {
    const { client } = clientWith(
      async () => ({ code: 13, codespace: "sdk", log: "insufficient fee" }),
      ["found"],
    );
    expect(await client.broadcastTx(TX).catch(reasonOf)).toBe("insufficient fee");
  });
});

test.each([
  ["never answers", () => {}, "timeout"],
  ["answers with an error page", (response) => response.writeHead(502).end("<html>"), "502"],
  ["is no node", (response) => response.end("{}"), ""],
])("a server that %s is unreachable, and the URL's path is not repeated", async (_, answer, reason) => {
  const server = createServer((request, response) => void text(request).then(() => answer(response))).listen(
    0,
    "127.0.0.1",
  );
  await once(server, "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const requestTimeoutMs = reason === "timeout" ? 50 : 60_000;
  const error = await connectNode({ url: `${origin}/secret-key`, requestTimeoutMs }).catch(
    (thrown) => thrown,
  );
  server.closeAllConnections();
  server.close();
  expect(error.name).toBe("UnreachableError");
  expect(error.message).toMatch(new RegExp(`^no answer from the node at ${origin}: .*${reason}`));
  expect(error.message).not.toContain("secret-key");
});

test("a contract's words are found inside what a node puts around them", () => {
  const message =
    "Query failed with (6): rpc error: code = Unknown desc = failed to execute message; message index: 0: dispatch: " +
    "submessages: zero amount: offer: execute wasm contract failed [CosmWasm/wasmd@v0.61.14/x/wasm/keeper/keeper.go:448] " +
    "with gas used: '110532': unknown request";
  expect(reasonOf(new Error(message))).toBe("zero amount: offer");
});
