import { SimulateCosmWasmClient } from "@oraichain/cw-simulate";
import { readFileSync } from "node:fs";
import { Chain } from "../chain";
import { median } from "./median";

export interface HostSpeed {
  readonly limitbookPerSecond: number;
  readonly cwSimulatePerSecond: number;
  /** The median of the rounds' ratios. */
  readonly speedup: number;
  readonly rounds: number;
  readonly transfersPerRound: number;
}

type Host = Pick<Chain | SimulateCosmWasmClient, "upload" | "instantiate" | "execute" | "queryContractSmart">;

const RECIPIENTS = 100;
const WARM_UP_ROUNDS = 3;

/** Gives a function that makes `count` transfers and returns their rate. */
async function prepare(
  host: Host,
  [owner, ...recipients]: string[],
  count: number,
): Promise<() => Promise<number>> {
  const wasm = readFileSync(require.resolve("@oraichain/common-contracts-build/data/cw20-base.wasm"));
  const supply = 10n ** 12n;
  const { codeId } = await host.upload(owner, wasm, "auto");
  const token = {
    name: "Token",
    symbol: "TOK",
    decimals: 6,
    initial_balances: [{ address: owner, amount: String(supply) }],
  };
  const { contractAddress } = await host.instantiate(owner, codeId, token, "token", "auto");
  let sent = 0n;
  return async () => {
    const start = performance.now();
    for (let i = 0; i < count; i++) {
      const transfer = { recipient: recipients[i % recipients.length], amount: "1" };
      const { gasUsed } = await host.execute(owner, contractAddress, { transfer }, "auto");
      if (!(gasUsed > 0)) throw new Error("a transfer used no gas, so metering is off");
    }
    const seconds = (performance.now() - start) / 1_000;
    sent += BigInt(count);
    const { balance } = await host.queryContractSmart(contractAddress, { balance: { address: owner } });
    if (BigInt(balance) !== supply - sent)
      throw new Error(`after ${sent} transfers the balance is ${balance}`);
    return count / seconds;
  };
}

/** The same cw20-base transfers on both hosts, with metering on, in alternating rounds. */
export async function measureHostSpeed({ rounds = 7, transfersPerRound = 4_000 } = {}): Promise<HostSpeed> {
  const chain = new Chain();
  const simulator = new SimulateCosmWasmClient({
    chainId: await chain.getChainId(),
    bech32Prefix: "wasm",
    metering: true,
    // Its limit is for the whole run.
    gasLimit: Number.MAX_SAFE_INTEGER,
  });
  const accounts = Array.from({ length: 1 + RECIPIENTS }, (_, i) => chain.address(`account ${i}`));
  const runOurs = await prepare(chain, accounts, transfersPerRound);
  const runTheirs = await prepare(simulator, accounts, transfersPerRound);
  const rates: { ours: number; theirs: number }[] = [];
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    const rate = { ours: await runOurs(), theirs: await runTheirs() };
    if (round >= 0) rates.push(rate);
  }
  return {
    limitbookPerSecond: Math.round(median(rates.map(({ ours }) => ours))),
    cwSimulatePerSecond: Math.round(median(rates.map(({ theirs }) => theirs))),
    speedup: median(rates.map(({ ours, theirs }) => ours / theirs)),
    rounds,
    transfersPerRound,
  };
}
