// Confirmed cw20-base transfers a second, on `limitbook node` and on a tuned wasmd.
import { SigningCosmWasmClient } from "@cosmjs/cosmwasm";
import { DirectSecp256k1Wallet } from "@cosmjs/proto-signing";
import { TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { randomBytes } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { Agent, request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import type { StdFee } from "../client/chain-client";
import { grouped, table } from "../cli/table";
import { median } from "./median";
import { CHAIN_ID, type Server, startLimitbook, startWasmd, WASMD } from "./node-servers";

/** Transfers a second. Each sender waits for its transfer's block before it sends the next. */
interface Rates {
  readonly name: string;
  readonly readyMs: number;
  readonly oneSender: number;
  readonly manySenders: number;
}

export interface NodeSpeed {
  readonly limitbook: readonly Rates[];
  /** Empty if build/wasmd is missing. */
  readonly wasmd: readonly Rates[];
}

interface Sender {
  readonly address: string;
  readonly wallet: DirectSecp256k1Wallet;
}

interface Size {
  readonly rounds: number;
  /** For a sender alone. With many, each sends a tenth of this. */
  readonly transfersPerRound: number;
}

const SENDERS = 50;
const TOKENS_EACH = 1_000_000;
/** wasmd is measured with each, and its best figures count. */
const WASMD_PAUSES = ["1ms", "20ms"];

const feeOf = (gas: number): StdFee => ({
  gas: String(gas),
  amount: [{ denom: "uusd", amount: String(gas / 40) }],
});

/** `fetch` would take more of the machine than our node does. */
function commit(url: string, agent: Agent, tx: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const call = request(url, { method: "POST", agent }, (response) => {
      json(response).then((answer) => {
        const { result } = answer as { result?: { height: string; tx_result: { code: number } } };
        if (Number(result?.height) > 0 && result!.tx_result.code === 0) resolve();
        else reject(new Error(`a transfer was not confirmed: ${JSON.stringify(answer).slice(0, 500)}`));
      }, reject);
    });
    call
      .on("error", reject)
      .end(JSON.stringify({ jsonrpc: "2.0", id: 1, method: "broadcast_tx_commit", params: { tx } }));
  });
}

async function deployToken(client: SigningCosmWasmClient, senders: Sender[]): Promise<string> {
  const [{ address: owner }, ...others] = senders;
  const amount = [{ denom: "uusd", amount: "1000000000" }];
  const sends = others.map(({ address }) => ({
    typeUrl: "/cosmos.bank.v1beta1.MsgSend",
    value: { fromAddress: owner, toAddress: address, amount },
  }));
  await client.signAndBroadcast(owner, sends, feeOf(8_000_000));
  const wasm = readFileSync(require.resolve("@oraichain/common-contracts-build/data/cw20-base.wasm"));
  const { codeId } = await client.upload(owner, wasm, feeOf(8_000_000));
  const initial_balances = senders.map(({ address }) => ({ address, amount: String(TOKENS_EACH) }));
  const token = { name: "Token", symbol: "TOK", decimals: 6, initial_balances };
  return (await client.instantiate(owner, codeId, token, "token", feeOf(8_000_000))).contractAddress;
}

async function measure(
  name: string,
  { url, readyMs }: Server,
  senders: Sender[],
  size: Size,
): Promise<Rates> {
  const client = await SigningCosmWasmClient.connectWithSigner(url, senders[0].wallet, {
    broadcastPollIntervalMs: 50,
  });
  const contract = await deployToken(client, senders);
  const msg = Buffer.from(JSON.stringify({ transfer: { recipient: contract, amount: "1" } }));
  const agent = new Agent({ keepAlive: true });
  let sent = 0;

  async function signAhead({ address, wallet }: Sender, count: number): Promise<string[]> {
    const signer = await SigningCosmWasmClient.offline(wallet);
    const { accountNumber, sequence } = await client.getSequence(address);
    const messages = [
      { typeUrl: "/cosmwasm.wasm.v1.MsgExecuteContract", value: { sender: address, contract, msg } },
    ];
    const sign = async (ahead: number): Promise<string> => {
      const raw = await signer.sign(address, messages, feeOf(400_000), "", {
        accountNumber,
        sequence: sequence + ahead,
        chainId: CHAIN_ID,
      });
      return Buffer.from(TxRaw.encode(raw).finish()).toString("base64");
    };
    return Promise.all(Array.from({ length: count }, (_, ahead) => sign(ahead)));
  }

  async function rate(active: Sender[], count: number): Promise<number> {
    const rates: number[] = [];
    // The first round only warms up.
    for (let round = -1; round < size.rounds; round++) {
      const queues = await Promise.all(active.map((sender) => signAhead(sender, count)));
      const began = performance.now();
      await Promise.all(
        queues.map(async (queue) => {
          for (const tx of queue) await commit(url, agent, tx);
        }),
      );
      if (round >= 0) rates.push((1_000 * active.length * count) / (performance.now() - began));
      sent += active.length * count;
    }
    return Math.round(median(rates));
  }

  const oneSender = await rate(senders.slice(0, 1), size.transfersPerRound);
  const manySenders = await rate(senders, Math.ceil(size.transfersPerRound / 10));
  agent.destroy();
  const { balance } = await client.queryContractSmart(contract, { balance: { address: contract } });
  if (balance !== String(sent))
    throw new Error(`after ${sent} transfers on ${name} the balance is ${balance}`);
  return { name, readyMs, oneSender, manySenders };
}

/** One node runs at a time. Signing is done ahead, and is not timed. */
export async function measureNodeSpeed(
  size: Size = { rounds: 3, transfersPerRound: 100 },
): Promise<NodeSpeed> {
  const senders = await Promise.all(
    Array.from({ length: SENDERS }, async () => {
      const wallet = await DirectSecp256k1Wallet.fromKey(randomBytes(32), "wasm");
      return { wallet, address: (await wallet.getAccounts())[0].address };
    }),
  );
  const funded = senders[0].address;
  async function on(name: string, start: (home: string) => Promise<Server>): Promise<Rates> {
    const home = mkdtempSync(join(tmpdir(), "limitbook-bench-"));
    try {
      const server = await start(home);
      return await measure(name, server, senders, size).finally(server.stop);
    } finally {
      rmSync(home, { recursive: true, force: true });
    }
  }
  const limitbook = [
    await on("limitbook node", (home) => startLimitbook(home, funded, [])),
    await on("limitbook node --block-time 10ms", (home) =>
      startLimitbook(home, funded, ["--block-time", "10ms"]),
    ),
  ];
  const wasmd: Rates[] = [];
  for (const pause of existsSync(WASMD) ? WASMD_PAUSES : []) {
    wasmd.push(await on(`wasmd, timeout_commit ${pause}`, (home) => startWasmd(home, funded, pause)));
  }
  return { limitbook, wasmd };
}

export function nodeTable({ limitbook, wasmd }: NodeSpeed): string[] {
  const beside = (rates: Rates, key: "oneSender" | "manySenders"): string[] => [
    grouped(rates[key]),
    wasmd.length > 0 ? `${(rates[key] / Math.max(...wasmd.map((other) => other[key]))).toFixed(1)}×` : "",
  ];
  const rows = [...limitbook, ...wasmd].map((rates) => [
    rates.name,
    `${grouped(rates.readyMs)} ms`,
    ...beside(rates, "oneSender"),
    ...beside(rates, "manySenders"),
  ]);
  const figures = ["Ready in", "1 sender", "Of wasmd's best", `${SENDERS} senders`, "Of wasmd's best"];
  return [
    "Confirmed cw20-base transfers a second, through a node",
    "",
    ...table([["Node", "left"], ...figures.map((heading): [string, "right"] => [heading, "right"])], rows),
    ...(wasmd.length > 0
      ? []
      : ["wasmd was not measured: build/wasmd is missing. `npm run test:chain` builds it."]),
    "",
  ];
}
