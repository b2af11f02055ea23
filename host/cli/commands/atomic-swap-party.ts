// Takes a party from its file to its chains, and reports how the swap ended. It loads CosmJS.
import { BoardContract } from "../../board/board-contract";
import { type Connection, parseSwapConfig, type Side, type SwapConfig } from "../../board/swap/config";
import { Maker } from "../../board/swap/maker";
import { type Outcome, type PartySetup, paymentText, paysBase, type Purse } from "../../board/swap/party";
import { type Prover, proverOf } from "../../board/swap/proof";
import { openRecordFile } from "../../board/swap/record";
import { Taker } from "../../board/swap/taker";
import type { Role, Terms } from "../../board/swap/terms";
import { timeText } from "../../board/swap/timing";
import { askMaker, listenForTakers } from "../../board/swap/wire";
import { feeUnits } from "../../client/gas-price";
import type { Context } from "../command";
import { readMnemonic, type SessionOptions } from "../session";
import { readUserText } from "../user-file";

export { newMnemonic } from "../../board/swap/proof";

const MAX_FILE_BYTES = 65_536;
/** Two transactions with tokens, and room to spare. */
const RESERVED_GAS = 1_000_000n;

export async function readProver(options: SessionOptions): Promise<Prover> {
  const mnemonic = readMnemonic(options);
  if (mnemonic === undefined)
    throw new Error("no key: give mnemonic_file in the file, or --mnemonic-file, or set LIMITBOOK_MNEMONIC");
  return proverOf(mnemonic, options.prefix ?? "wasm", options.hdPath);
}

/** Only the key may come from the command line or the environment: the chains are the file's. */
const optionsOf = (connection: Connection, { options }: Context): SessionOptions => ({
  home: connection.home,
  node: connection.node,
  prefix: connection.prefix,
  gasPrice: connection.gas_price,
  mnemonicFile: connection.mnemonic_file ?? options.mnemonicFile,
  hdPath: connection.hd_path ?? options.hdPath,
});

async function openPurse(
  { connection, asset, decimals }: Side,
  context: Context,
): Promise<Purse & { prover: Prover }> {
  const options = optionsOf(connection, context);
  const prover = await readProver(options);
  const { chain, gasPrice } = await context.open(options);
  // A node knows an account, and takes its signature, only once it has been sent something.
  const feeReserve =
    options.node && gasPrice
      ? { denom: gasPrice.denom, amount: feeUnits(RESERVED_GAS, gasPrice) || 1n }
      : undefined;
  return {
    chain,
    chainId: await chain.getChainId(),
    address: prover.address,
    asset,
    decimals,
    feeReserve,
    prover,
  };
}

async function runMaker(
  maker: Maker,
  config: SwapConfig,
  signal: AbortSignal,
  log: PartySetup["log"],
): Promise<Outcome | undefined> {
  await maker.start();
  const { host, port } = config.listen;
  let listener;
  try {
    listener = await listenForTakers(host, port, (request, challenge) => maker.consider(request, challenge));
  } catch (error) {
    // A swap that is under way needs no listener, and must not wait for one.
    const outcome = await maker.run(signal, config.pollMs, () => maker.terms !== undefined);
    if (outcome || signal.aborted) return outcome;
    throw error;
  }
  log(`listening at ${host}:${port}`);
  return maker.run(signal, config.pollMs).finally(listener.close);
}

function report(
  role: Role,
  outcome: Outcome | undefined,
  terms: Terms | undefined,
  recordPath: string,
  { terminal }: Context,
): void {
  if (!terms) {
    if (outcome) throw new Error("no swap: the order has left the board");
    return;
  }
  const [paid, received] = role === "maker" ? [terms.maker, terms.taker] : [terms.taker, terms.maker];
  if (outcome === "traded") {
    const line = `Traded ${paymentText(paid)} for ${paymentText(received)}. The record is ${recordPath}`;
    return terminal.print({ outcome, paid, received, record: recordPath }, [line]);
  }
  const causes = {
    stopped: `stopped during a swap; run the same command again, well before ${timeText(received.deadline)}`,
    abandoned: "no swap: the maker's hold ended before anything was locked",
    refunded: `no swap: ${paymentText(paid)} was refunded; to try again, remove ${recordPath}`,
    lost: `the swap is lost: the other party has ${paymentText(paid)}, and its own lock ended at ${timeText(received.deadline)}`,
  };
  throw new Error(causes[outcome ?? "stopped"]);
}

export async function runParty(role: Role, context: Context, file: string): Promise<void> {
  const config = parseSwapConfig(readUserText(file, MAX_FILE_BYTES), file);
  const base = await openPurse(config.base, context);
  const quote = await openPurse(config.quote, context);
  const boardOptions = optionsOf(config.board.connection, context);
  const { chain } = await context.open(boardOptions);
  const prover =
    role === "maker"
      ? await readProver(boardOptions)
      : (paysBase(role, config.order.order_type) ? base : quote).prover;
  const board = new BoardContract(chain, config.board.address);
  const boardChainId = await chain.getChainId();
  const log = (text: string): void => context.terminal.progress(text);

  const signal = context.stopSignal();
  const store = openRecordFile(config.recordPath);
  try {
    const setup: PartySetup = { ...config, board, boardChainId, base, quote, prover, store, log };
    if (role === "maker") {
      const maker = new Maker(setup, { chain, address: prover.address });
      report(role, await runMaker(maker, config, signal, log), maker.terms, store.path, context);
    } else {
      const taker = new Taker(setup);
      await taker.start(askMaker);
      report(role, await taker.run(signal, config.pollMs), taker.terms, store.path, context);
    }
  } finally {
    store.close();
  }
}
