import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { WebSocket } from "ws";
import {
  base64,
  broadcast,
  confirmed,
  hashOf,
  person,
  post,
  request,
  rest,
  rpc,
  send,
  sign,
  until,
  usd,
} from "../../host/node/transactions";
import { probeWasm, script } from "../../host/probe";
import { formOf, masked, OF_SIGNING, plainLog } from "../node-pair";

const PROBE = "wasm14hj2tavq8fpesdwxxcu44rty3hh90vhujrvcmstl4zr3txmfvw9s0phg4d";
const FEE_COLLECTOR = "wasm17xpfvakm2amg962yls6f84z3kell8c5l69j4zk";

const wasm = (name, value) => ({ typeUrl: `/cosmwasm.wasm.v1.${name}`, value });
const json = (value) => Buffer.from(JSON.stringify(value));
const hex = (text) => Buffer.from(text).toString("hex");
/** A message whose first field is this text. */
const first = (text) => `0a${hex(String.fromCharCode(text.length))}${hex(text)}`;

export function describeAnswers(pair) {
  let a, b, stranger;
  /** By the kind of node. */
  const landed = {};
  const filled = (text, node) =>
    text.replace(
      /\$(\w+)/g,
      (_, name) =>
        ({
          A: a.address,
          NOBODY: stranger.address,
          PROBE,
          HASH: landed[node.kind].hash,
          HEIGHT: landed[node.kind].height,
        })[name],
    );

  describe("answers", () => {
    beforeAll(async () => {
      [[a, b], stranger] = [pair.people, await person()];
      await pair.alignHeights();
      const messages = [
        wasm("MsgStoreCode", { sender: a.address, wasmByteCode: gzipSync(probeWasm()) }),
        wasm("MsgInstantiateContract", {
          sender: a.address,
          codeId: 1n,
          label: "café",
          msg: json({ n: 1 }),
          funds: [usd(5)],
        }),
        wasm("MsgExecuteContract", {
          sender: a.address,
          contract: PROBE,
          msg: json(script(["write", "k", "v"], ["write", "l", "w"])),
        }),
      ];
      for (const node of [pair.real, pair.ours]) {
        const bytes = await sign(node, {
          messages,
          signers: [a],
          fee: { gasLimit: 4_000_000n, amount: [usd(100_000)] },
        });
        landed[node.kind] = await confirmed(node, (await broadcast(node, bytes)).hash);
      }
    });

    const smart = (...steps) =>
      `/cosmwasm/wasm/v1/contract/$PROBE/smart/${encodeURIComponent(base64(json(script(...steps))))}`;
    test.each([
      ["/cosmos/auth/v1beta1/accounts/$A", 200],
      ["/cosmos/auth/v1beta1/accounts/$PROBE", 200],
      [`/cosmos/auth/v1beta1/accounts/${FEE_COLLECTOR}`, 200],
      ["/cosmos/auth/v1beta1/account_info/$A", 200],
      ["/cosmos/auth/v1beta1/accounts/$NOBODY", 404],
      ["/cosmos/auth/v1beta1/accounts/x", 500],
      ["/cosmos/auth/v1beta1/params", 200],
      ["/cosmos/bank/v1beta1/balances/$A?pagination.limit=1000", 200],
      ["/cosmos/bank/v1beta1/balances/$A?pagination.limit=1&pagination.count_total=true", 200],
      ["/cosmos/bank/v1beta1/balances/$A?pagination.key=dXVzZA==", 200],
      ["/cosmos/bank/v1beta1/balances/$NOBODY", 200],
      ["/cosmos/bank/v1beta1/balances/x", 400],
      ["/cosmos/bank/v1beta1/balances/$A/by_denom?denom=uusd", 200],
      ["/cosmos/bank/v1beta1/balances/$A/by_denom", 400],
      ["/cosmos/bank/v1beta1/spendable_balances/$A", 200],
      ["/cosmos/bank/v1beta1/spendable_balances/$A/by_denom?denom=uatom", 200],
      ["/cosmos/bank/v1beta1/spendable_balances/test", 400],
      ["/cosmos/bank/v1beta1/supply/by_denom?denom=nothing", 200],
      ["/cosmos/bank/v1beta1/supply?pagination.key=eg==", 200],
      ["/cosmos/bank/v1beta1/params", 200],
      ["/cosmos/bank/v1beta1/denom_owners/nothing", 200],
      ["/cosmos/bank/v1beta1/denom_owners_by_query?denom=nothing", 200],
      ["/cosmos/bank/v1beta1/denoms_metadata_by_query_string?denom=uusd", 404],
      ["/cosmos/bank/v1beta1/send_enabled?denoms=uusd", 200],
      ["/cosmos/bank/v1beta1/denoms_metadata", 200],
      ["/cosmos/bank/v1beta1/denoms_metadata/uusd", 404],
      ["/cosmos/base/node/v1beta1/config", 200],
      ["/cosmos/base/tendermint/v1beta1/syncing", 200],
      ["/cosmos/base/tendermint/v1beta1/blocks/99999999", 400],
      ["/cosmos/consensus/v1/params", 200],
      ["/cosmos/staking/v1beta1/delegations/$A", 200],
      ["/cosmos/staking/v1beta1/delegators/$A/unbonding_delegations", 200],
      ["/cosmos/distribution/v1beta1/delegators/$A/rewards", 200],
      ["/cosmos/tx/v1beta1/txs/$HASH", 200],
      ["/cosmos/tx/v1beta1/txs/AB", 404],
      ["/cosmos/tx/v1beta1/txs?query=tx.height=$HEIGHT", 200],
      ["/cosmos/tx/v1beta1/txs?query=message.sender='$A'&limit=2&page=2&order_by=ORDER_BY_DESC", 200],
      ["/cosmos/tx/v1beta1/txs?events=tx.height=1", 500],
      ["/cosmwasm/wasm/v1/code", 200],
      ["/cosmwasm/wasm/v1/code/1", 200],
      ["/cosmwasm/wasm/v1/code/9", 500],
      ["/cosmwasm/wasm/v1/code-info/1", 200],
      ["/cosmwasm/wasm/v1/code/1/contracts", 200],
      ["/cosmwasm/wasm/v1/codes/params", 200],
      ["/cosmwasm/wasm/v1/codes/pinned", 200],
      ["/cosmwasm/wasm/v1/contracts/creator/$A", 200],
      ["/cosmwasm/wasm/v1/contract/$PROBE", 200],
      ["/cosmwasm/wasm/v1/contract/$A", 500],
      ["/cosmwasm/wasm/v1/contract/$PROBE/history", 200],
      ["/cosmwasm/wasm/v1/contract/$PROBE/state?pagination.limit=1", 200],
      ["/cosmwasm/wasm/v1/contract/$PROBE/raw/aw==", 200],
      ["/cosmwasm/wasm/v1/contract/$PROBE/raw/eA==", 200],
      [smart(["read", "k"]), 200],
      [smart(["return", '{"error":"no"}']), 500],
      ["/cosmwasm/wasm/v1/contract/test/smart/test", 400],
      ["/nothing/here", 501],
    ])("GET %s: %d", async (path, status) => {
      const answer = await pair.onBoth(async (node) =>
        masked(await rest(node, filled(path, node)), ...OF_SIGNING, "block_height", "tx_index"),
      );
      expect(answer.status).toBe(status);
    });

    test.each([
      [{ tx_bytes: "AQ==", mode: "BROADCAST_MODE_BLOCK" }, 500],
      [{ mode: "BROADCAST_MODE_SYNC" }, 400],
      [{ tx_bytes: "!", mode: "BROADCAST_MODE_SYNC" }, 400],
      [{ txBytes: "AQ==", mode: 2 }, 200],
      [{ txBytes: "AQ==", mode: "BROADCAST_MODE_ASYNC" }, 200],
      ["{", 400],
    ])("POST txs %j: %d", async (body, status) => {
      const answer = await pair.onBoth(async (node) =>
        masked(await rest(node, "/cosmos/tx/v1beta1/txs", body), "message", "raw_log"),
      );
      expect(answer.status).toBe(status);
    });

    test.each([
      ["/cosmos.auth.v1beta1.Query/Account", () => first(stranger.address), 22],
      ["/cosmos.auth.v1beta1.Query/Account", () => first("x"), 18],
      ["/cosmos.auth.v1beta1.Query/Params", () => "", 0],
      ["/cosmos.base.node.v1beta1.Service/Config", () => "", 0],
      ["/cosmos.bank.v1beta1.Query/AllBalances", () => first(a.address), 0],
      ["/cosmos.bank.v1beta1.Query/Balance", () => first(a.address), 18],
      ["/cosmwasm.wasm.v1.Query/ContractInfo", () => first(a.address), 6],
      ["/cosmwasm.wasm.v1.Query/Code", () => "0809", 6],
      ["/cosmwasm.wasm.v1.Query/SmartContractState", () => `${first(PROBE)}12027b7d`, 0],
      ["/cosmwasm.wasm.v1.Query/SmartContractState", () => `${first(a.address)}12027b7d`, 6],
      ["/cosmwasm.wasm.v1.Query/SmartContractState", () => `${first(PROBE)}12017b`, 18],
      ["/cosmos.tx.v1beta1.Service/GetTx", () => first("AB"), 22],
      ["/cosmos.tx.v1beta1.Service/Simulate", () => "", 18],
      ["/cosmos.consensus.v1.Query/Params", () => "", 0],
      ["/cosmos.base.tendermint.v1beta1.Service/GetSyncing", () => "", 0],
      ["/cosmos.staking.v1beta1.Query/DelegatorDelegations", () => first(a.address), 0],
      ["/cosmos.staking.v1beta1.Query/DelegatorUnbondingDelegations", () => first(a.address), 0],
      ["/cosmos.distribution.v1beta1.Query/DelegationTotalRewards", () => first(a.address), 0],
      ["/nothing", () => "", 6],
    ])("abci_query %s (%#)", async (path, data, code) => {
      const answer = await pair.onBoth(async (node) => {
        const { log, height, ...response } = (await rpc(node, "abci_query", { path, data: data() })).response;
        // Only our node names a path that it does not know.
        return { ...response, log: plainLog(log).replace(`"${path}": `, ""), hasHeight: height !== "0" };
      });
      expect(answer.code).toBe(code);
    });

    test("a query at an earlier height sees that block's state, and a later height is refused", async () => {
      const [before, after, future] = await pair.onBoth((node) =>
        Promise.all(
          [-1, 0, 1e9].map(async (offset) => {
            const height = String(Number(landed[node.kind].height) + offset);
            const { status, balances } = await rest(
              node,
              `/cosmos/bank/v1beta1/balances/${PROBE}`,
              undefined,
              { "x-cosmos-block-height": height },
            );
            const { response } = await rpc(node, "abci_query", {
              path: "/cosmos.bank.v1beta1.Query/AllBalances",
              data: first(PROBE),
              height,
            });
            return { status, balances, ...response, height: response.height === height };
          }),
        ),
      );
      expect([before.balances, after.balances, future.code]).toEqual([[], [usd(5)], 26]);
    });

    test.each([
      "health",
      "consensus_params?height=$HEIGHT",
      "num_unconfirmed_txs",
      "unconfirmed_txs",
      "tx?hash=0x$HASH",
      "tx?hash=0xAB",
      'tx_search?query="tx.height=$HEIGHT"',
      `tx_search?query="tx.hash='$HASH'"`,
      `tx_search?query="transfer.recipient='$A' AND tx.height>1"&per_page=2&page=2&order_by="desc"`,
      'tx_search?query="tx.height=1"&page=3',
      'tx_search?query="tx.height=1"&order_by="up"',
      "block?height=0",
      "subscribe",
    ])("RPC %s", async (call) => {
      const answer = await pair.onBoth(async (node) => {
        const response = await fetch(`${node.rpc}/${filled(call, node)}`);
        return {
          status: response.status,
          ...masked(await response.json(), ...OF_SIGNING, "tx", "block_height"),
        };
      });
      expect(answer.id).toBe(-1);
    });

    // Nobody signs our blocks, and no module acts between them.
    const WITHOUT_CONSENSUS = [
      "signatures",
      "finalize_block_events",
      "consensus_param_updates",
      "validator_updates",
      "build_deps",
      "result_finalize_block",
    ];
    const formOfAnswer = (answer) =>
      formOf(
        JSON.parse(
          JSON.stringify(answer, (key, item) => (WITHOUT_CONSENSUS.includes(key) ? undefined : item)),
        ),
      );
    test.each([
      ...[
        "status",
        "abci_info",
        "validators",
        "block?height=999999999",
        "blockchain?minHeight=2&maxHeight=3",
        "block?height=1",
      ].map((call) => ["rpc", `/${call}`]),
      ...["block", "block_results", "header", "commit"].map((method) => ["rpc", `/${method}?height=$HEIGHT`]),
      ...["node_info", "blocks/$HEIGHT", "blocks/1"].map((route) => [
        "rest",
        `/cosmos/base/tendermint/v1beta1/${route}`,
      ]),
      ...["params", "pool"].map((route) => ["rest", `/cosmos/staking/v1beta1/${route}`]),
    ])("%s %s has the same fields", async (port, path) => {
      expect(
        await pair.onBoth(async (node) =>
          formOfAnswer(await (await fetch(node[port] + filled(path, node))).json()),
        ),
      ).not.toEqual({});
    });

    test.each([
      ["{", -32700],
      [request("nothing"), -32601],
      [request("block", { height: "x" }), -32602],
      [request("block", []), -32602],
      [request("tx", { hash: "!" }), -32602],
      [request("tx_search", { query: "x" }), -32603],
      [request("tx_search", { query: "x".repeat(513) }), -32603],
    ])("the call %j is error %d", async (call, code) => {
      const answer = await pair.onBoth(async (node) => {
        const response = await post(node.rpc, call);
        return [response.status, (await response.json()).error.code];
      });
      expect(answer[1]).toBe(code);
    });

    test("the websocket gives the same answers and events", async () => {
      const { event, answers } = await pair.onBoth(async (node) => {
        const socket = new WebSocket(`${node.rpc.replace("http", "ws")}/websocket`);
        const received = [];
        socket.on("message", (data) => received.push(JSON.parse(data)));
        await once(socket, "open");
        const next = (id, hasData) =>
          until(() => received.find((message) => message.id === id && !!message.result?.data === hasData));
        const call = (id, method, params) => (
          socket.send(JSON.stringify(request(method, params, id))),
          next(id, false)
        );
        const query = `tm.event='Tx' AND transfer.recipient='${b.address}' AND message.module='bank'`;
        const answers = [
          await call("tx", "subscribe", { query }),
          await call(2, "subscribe", ["tm.event='NewBlock'"]),
          await call(3, "subscribe", { query }),
        ];
        const bytes = await sign(node, { messages: [send(a, b)], signers: [a] });
        await broadcast(node, bytes);
        const event = (await next("tx", true)).result;
        expect(event.events["tx.hash"]).toEqual([hashOf(bytes)]);
        const block = (
          await until(() =>
            received.find(({ id, result }) => id === 2 && result.data?.value.block.data.txs.length),
          )
        ).result.data;
        answers.push(
          await call(4, "unsubscribe", { query }),
          await call(5, "unsubscribe", { query }),
          await call(6, "unsubscribe_all", {}),
        );
        socket.close();
        return {
          answers,
          event: masked(event, ...OF_SIGNING, "tx", "tx.hash", "tx.height", "tx.signature"),
          block: formOfAnswer(block),
        };
      });
      expect([event.data.type, answers.map(({ error }) => error?.data)]).toEqual([
        "tendermint/event/Tx",
        [undefined, undefined, "already subscribed", undefined, "subscription not found", undefined],
      ]);
    });
  });
}
