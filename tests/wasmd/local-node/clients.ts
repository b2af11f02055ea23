// Clients that we did not write, unmodified.
import { Secp256k1HdWallet } from "@cosmjs/amino";
import { SigningCosmWasmClient } from "@cosmjs/cosmwasm";
import { GasPrice } from "@cosmjs/stargate";
import { connectComet } from "@cosmjs/tendermint-rpc";
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { base64, confirmed, send, sign, until, usd } from "../../host/node/transactions";
import { probeWasm, script } from "../../host/probe";
import { ROOT } from "../../support/wasm";
import { masked, OF_SIGNING, plainLog } from "../node-pair";

const CLIENTS = join(ROOT, "tests/wasmd/clients");
const CW20 = join(ROOT, "node_modules/@oraichain/common-contracts-build/data/cw20-base.wasm");
const OPTIONS = { gasPrice: GasPrice.fromString("0.025uusd"), broadcastPollIntervalMs: 30 };

async function run(program, args, input = "") {
  const running = promisify(execFile)(program, args);
  running.child.stdin.on("error", () => {}).end(input);
  return (await running).stdout;
}

/** Keys out of order, and what Go and JavaScript write differently. */
const AWKWARD = { z: "&<é>😀", a: [1.5, 1e21, null, true, { y: 1, x: 2 }] };

async function everyMethod(url, wallet, other, salt) {
  const client = await SigningCosmWasmClient.connectWithSigner(url, wallet, OPTIONS);
  const [{ address }] = await wallet.getAccounts();
  const uploaded = await client.upload(address, probeWasm(), 1.5, "memo &<>");
  const made = await client.instantiate(address, uploaded.codeId, AWKWARD, "probe", "auto", {
    admin: address,
    funds: [usd(3)],
  });
  const { contractAddress: probe } = made;
  const results = [
    uploaded,
    made,
    await client.instantiate2(address, uploaded.codeId, Buffer.from(salt), {}, "salted", "auto"),
    await client.execute(address, probe, script(["write", "k", "v"]), "auto"),
    await client.execute(address, probe, AWKWARD, 2, "", [usd(1)]),
    await client.migrate(address, probe, uploaded.codeId, {}, "auto"),
    await client.signAndBroadcast(address, [send({ address }, other)], 2, "", 10n ** 9n),
    await client.updateAdmin(address, probe, other.address, 2),
    await client
      .clearAdmin(address, probe, { gas: "200000", amount: [usd(5_000)] })
      .catch(({ message }) => message.replace(/.*Code:/, "")),
    await client
      .execute(address, probe, script(["return", '{"error":"no"}']), "auto")
      .catch(({ message }) => plainLog(message)),
  ];
  const reads = [
    await client.getChainId(),
    await client.getAccount(address),
    await client.getBalance(address, "uusd"),
    await client.getCodes(),
    (await client.getCodeDetails(uploaded.codeId)).checksum,
    await client.getContracts(uploaded.codeId),
    await client.getContractsByCreator(address),
    await client.getContract(probe),
    await client.getContractCodeHistory(probe),
    await client.queryContractRaw(probe, Buffer.from("k")),
    await client.queryContractSmart(probe, script(["read", "k"])),
    await client.getContract(address).catch(({ message }) => message),
    await client.getTx(made.transactionHash),
    await client.searchTx(`execute._contract_address='${probe}'`),
    (await client.getBlock(made.height)).txs.length,
  ];
  client.disconnect();
  return masked({ results, reads }, ...OF_SIGNING, "tx");
}

export function describeClients(pair) {
  describe("clients", () => {
    let a, b, c;
    beforeAll(async () => {
      [a, b, c] = pair.people;
      await pair.alignHeights();
    });

    test("CosmJS, signing in direct mode", async () => {
      const { reads } = await pair.onBoth((node) => everyMethod(node.rpc, a.wallet, b, "direct"));
      expect(reads[0]).toBe("testing");
    });

    test("CosmJS, signing in amino mode", async () => {
      const wallet = await Secp256k1HdWallet.fromMnemonic(b.mnemonic, { prefix: "wasm" });
      const { results } = await pair.onBoth((node) => everyMethod(node.rpc, wallet, a, "amino"));
      expect(results[6].code).toBe(0);
    });

    test("CosmJS, over the websocket", async () => {
      const seen = await pair.onBoth(async (node) => {
        const comet = await connectComet(node.rpc.replace("http", "ws"));
        const events = { txs: [], blocks: [], headers: [] };
        const streams = {
          txs: comet.subscribeTx(),
          blocks: comet.subscribeNewBlock(),
          headers: comet.subscribeNewBlockHeader(),
        };
        for (const [name, stream] of Object.entries(streams))
          stream.subscribe({ next: (event) => events[name].push(event) });
        await comet.status();
        const { height, result } = await comet
          .broadcastTxCommit({ tx: await sign(node, { messages: [send(a, b)], signers: [a] }) })
          .then(({ hash }) => until(() => events.txs.find((tx) => base64(tx.hash) === base64(hash))));
        const block = await until(() => events.blocks.find(({ header }) => header.height === height));
        const header = await until(() => events.headers.find((event) => event.height === height));
        const { results } = await comet.blockResults(height);
        comet.disconnect();
        return [masked([result, results], ...OF_SIGNING), block.txs.length, header.chainId];
      });
      expect(seen.slice(1)).toEqual([1, "testing"]);
    });

    test("the wasmd command", async () => {
      const seen = await pair.onBoth(async (node) => {
        const keyring = ["--keyring-backend", "test"];
        const mnemonicFile = join(node.home, "mnemonic");
        writeFileSync(mnemonicFile, c.mnemonic);
        await node.wasmd("keys", "add", "c", "--recover", "--source", mnemonicFile, ...keyring);
        const ask = async (...words) =>
          JSON.parse(await node.wasmd(...words, "--node", node.rpc, "--output", "json"));
        const flags = [
          "--from",
          "c",
          "--chain-id",
          "testing",
          "--gas",
          "auto",
          "--gas-adjustment",
          "1.5",
          "--gas-prices",
          "0.025uusd",
          "--yes",
          ...keyring,
        ];
        const transact = async (...words) => {
          const { txhash, raw_log } = await ask("tx", ...words, ...flags);
          expect(raw_log).toBe("");
          await confirmed(node, txhash);
          return ask("query", words[0] === "bank" ? "wait-tx" : "tx", txhash);
        };
        const amino = ["--sign-mode", "amino-json"];
        const stored = await transact(
          "wasm",
          "store",
          join(ROOT, "build/test/probe.wasm"),
          "--instantiate-anyof-addresses",
          c.address,
          ...amino,
        );
        const valueIn = ({ events }, name) =>
          events.flatMap(({ attributes }) => attributes).find(({ key }) => key === name).value;
        const codeId = valueIn(stored, "code_id");
        const made = await transact(
          "wasm",
          "instantiate",
          codeId,
          '{"z": 18446744073709551615, "a": -0, "9": "\\u2028", "10": 1.50}',
          "--label",
          "x",
          "--no-admin",
          ...amino,
        );
        const probe = valueIn(made, "_contract_address");
        const answers = [
          made,
          await transact(
            "wasm",
            "update-instantiate-config",
            codeId,
            "--instantiate-nobody",
            "true",
            ...amino,
          ),
          await transact("bank", "multi-send", c.address, a.address, b.address, "1uatom", ...amino),
          await transact(
            "wasm",
            "execute",
            probe,
            JSON.stringify(script(["write", "k", "v"])),
            "--amount",
            "2uusd",
          ),
          await transact(
            "bank",
            "send",
            c.address,
            a.address,
            "5uatom",

            ...amino,
          ),
          await ask("query", "bank", "balances", c.address),
          await ask("query", "auth", "account", c.address),
          await ask("query", "wasm", "code-info", codeId),
          await ask("query", "wasm", "contract", probe),
          await ask("query", "wasm", "contract-state", "all", probe),
          await ask("query", "wasm", "contract-state", "smart", probe, JSON.stringify(script(["read", "k"]))),
          (await ask("query", "txs", "--query", `execute._contract_address='${probe}'`)).total_count,
          (await ask("status")).node_info.network,
        ];
        return masked(answers, ...OF_SIGNING, "block_height", "tx_index", "timeout_timestamp");
      });
      expect(seen.slice(-2)).toEqual(["1", "testing"]);
    });

    test("cosmpy", async () => {
      const python = join(ROOT, "build/cosmpy/bin/python");
      const seen = await pair.onBoth(async (node) =>
        JSON.parse(
          await run(
            python,
            [join(CLIENTS, "story.py"), node.rest, node.chainId, CW20, b.address],
            a.mnemonic,
          ),
        ),
      );
      expect(seen).toMatchObject({ tokens: { balance: "40" }, refusal: true, unknown: "not found" });
    });

    test("Keplr's libraries", async () => {
      const [real, ours] = await Promise.all(
        [pair.real, pair.ours].map(async (node) => {
          const tx = base64(await sign(node, { messages: [send(a, b)], signers: [a] }));
          return JSON.parse(
            await run(process.execPath, [
              join(CLIENTS, "keplr.cjs"),
              node.rpc,
              node.rest,
              node.chainId,
              a.address,
              tx,
            ]),
          );
        }),
      );
      // Our chain has no IBC.
      expect(ours).toEqual({
        ...real,
        features: real.features.filter((feature) => !feature.startsWith("ibc")),
      });
      expect([ours.traced[0], ours.tracedLater, ours.features]).toEqual([
        0,
        ours.traced,
        expect.arrayContaining(["wasmd_0.24+"]),
      ]);
    });
  });
}
