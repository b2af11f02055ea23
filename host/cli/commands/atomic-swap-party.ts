// Takes a party from its file to its chains, and reports how the swap ended. It loads CosmJS.
import { BoardContract } from "../../board/board-contract";
import { type Connection, parseSwapConfig, type Side, type SwapConfig } from "../../swap/config";
import { Maker } from "../../swap/maker";
import { type Outcome, type PartySetup, paymentText, paysBase, type Purse } from "../../swap/party";
import { type Prover, proverOf } from "../../swap/proof";
import { openRecordFile } from "../../swap/record";
import { Taker } from "../../swap/taker";
import type { Role, Terms } from "../../swap/terms";
import { revealingPatience, timeText } from "../../swap/timing";
import { askMaker, listenForTakers } from "../../swap/wire";
import type { Asset } from "../../client/asset";
import { formatDecimal, multiply } from "../../client/decimal";
import { feeUnits, parseGasPrice } from "../../client/gas-price";
import { type KeyType, suggestsEthereum } from "../../network/key-type";
import { keyOf } from "../../network/keys";
import type { Context } from "../command";
import { readMnemonic, withRegistry } from "../node-settings";
import { NodeSession, type Session, type SessionOptions } from "../session";
import { readUserText } from "../user-file";

export { newMnemonic } from "../../network/keys";

const MAX_FILE_BYTES = 65_536;
/** Two transactions with tokens, and room to spare. */
const RESERVED_GAS = 1_000_000n;
/** A redeem that is not paid for loses the whole amount, so the cap is higher than for an order. */
const DEFAULT_CAP_FACTOR = 100n;

async function readProver(options: SessionOptions, keyType: KeyType): Promise<Prover> {
  const mnemonic = readMnemonic(options);
  if (mnemonic === undefined)
    throw new Error("no key: give mnemonic_file in the file, or --mnemonic-file, or set LIMITBOOK_MNEMONIC");
  return proverOf(
    await keyOf(mnemonic, { prefix: options.prefix ?? "wasm", hdPath: options.hdPath, keyType }),
  );
}

const proverOn = (session: Session): Promise<Prover> =>
  readProver(
    session.options,
    (session instanceof NodeSession ? session.keyType : session.options.keyType) ?? "cosmos",
  );

/** A node is asked only if the address depends on it. */
export async function addressOf(context: Context, mnemonicFile: string): Promise<string> {
  const options = withRegistry({ ...context.options, mnemonicFile });
  const { keyType, prefix = "wasm", hdPath, node, chain } = options;
  if (keyType || !suggestsEthereum(prefix, hdPath))
    return (await readProver(options, keyType ?? "cosmos")).address;
  if (node) return (await proverOn(await context.open({ mnemonicFile }))).address;
  if (chain || suggestsEthereum(prefix, undefined)) return (await readProver(options, "ethereum")).address;
  context.terminal.warn([
    "a wallet may show another address for coin type 60: give --node or --key-type ethereum",
  ]);
  return (await readProver(options, "cosmos")).address;
}

/** Only the key may come from the command line or the environment: the chains are the file's. */
function optionsOf(connection: Connection, { options }: Context): SessionOptions {
  const { home, node, chain, prefix, gas_price, max_gas_price } = connection;
  const { gasPrice } = withRegistry({ chain, gasPrice: gas_price });
  const usual = node && gasPrice ? parseGasPrice(gasPrice) : undefined;
  const cap =
    usual && formatDecimal(multiply(usual.price, { digits: DEFAULT_CAP_FACTOR, scale: 0 })) + usual.denom;
  return {
    ...{ home, node, chain, prefix, gasPrice, chainId: connection.chain_id, spareFills: undefined },
    maxGasPrice: max_gas_price ?? cap,
    mnemonicFile: connection.mnemonic_file ?? options.mnemonicFile,
    hdPath: connection.hd_path ?? options.hdPath,
    keyType: connection.key_type ?? options.keyType,
  };
}

/** At the chain's price of the moment. It fails if that leaves no room under the cap. */
async function feeReserveOn({ chain, gasPrice, options }: NodeSession): Promise<Asset> {
  const current = await chain.getGasPrice();
  const [units, usual, most] = [current, gasPrice!, parseGasPrice(options.maxGasPrice!)].map((price) =>
    feeUnits(RESERVED_GAS, price),
  );
  if (units > usual && units === most) {
    throw new Error(
      `gas on ${await chain.getChainId()} is at the max_gas_price of ${options.maxGasPrice} already`,
    );
  }
  // A node knows an account, and takes its signature, only once it has been sent something.
  return { denom: current.denom, amount: units || 1n };
}

async function openPurse(
  { connection, asset, decimals }: Side,
  context: Context,
  patience: SessionOptions["patience"],
): Promise<Purse & { prover: Prover }> {
  const session = await context.open({ ...optionsOf(connection, context), patience });
  const [{ chain }, prover] = [session, await proverOn(session)];
  const feeReserve = session instanceof NodeSession ? () => feeReserveOn(session) : undefined;
  const chainId = await chain.getChainId();
  return { chain, chainId, address: prover.address, asset, decimals, feeReserve, prover };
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
  const isBasePaid = paysBase(role, config.order.order_type);
  const forRedeem = role === "taker" ? revealingPatience(config.timing) : undefined;
  const base = await openPurse(config.base, context, isBasePaid ? undefined : forRedeem);
  const quote = await openPurse(config.quote, context, isBasePaid ? forRedeem : undefined);
  const boardSession = await context.open(optionsOf(config.board.connection, context));
  const { chain } = boardSession;
  const prover = role === "maker" ? await proverOn(boardSession) : (isBasePaid ? base : quote).prover;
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
