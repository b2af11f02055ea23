// Takes a party from its file to its chains, and reports how the swap ended.
import { BoardContract } from "../../../board/board-contract";
import { readUserText } from "../../../board/user-file";
import { reasonOf } from "../../../client/errors";
import { byPayer, parseSwapConfig, type SwapConfig } from "../../../swap/config";
import type { Voice } from "../../../swap/journal";
import { Maker } from "../../../swap/maker";
import type { PartySetup } from "../../../swap/party";
import { isUnderWay, openRecordFile, type RecordFile, type SwapRecord } from "../../../swap/record";
import { DEPOSIT_ADVICE, legsOf, lossText, noTradeLines, tradeReport } from "../../../swap/report";
import { checkRerun } from "../../../swap/rerun";
import { returnText } from "../../../swap/return-time";
import type { Outcome } from "../../../swap/rules/step";
import { revealingPatience } from "../../../swap/rules/timing";
import { machineClock } from "../../../swap/settlement";
import { connectionOf, isBitcoinSide, type Side } from "../../../swap/sides";
import { Taker } from "../../../swap/taker";
import { type Role, type Terms } from "../../../swap/terms";
import { askPatiently, listenForTakers } from "../../../swap/wire";
import type { Context } from "../../command";
import { linkSoon } from "./connections";
import { forRunningParty, inFileWords } from "./file-settings";
import { type Account, bitcoinAccount, cosmWasmAccount, identityIn, withDefaultKey } from "./purses";

export const MAX_CONFIG_BYTES = 65_536;

export const voiceOf = ({ terminal }: Context): Voice => ({
  log: (text) => terminal.progress(text),
  alert: (text) => terminal.alert(text),
});

const partysVoice = ({ log, alert }: Voice): Voice => ({
  log: (text) => log(forRunningParty(text)),
  alert: (text) => alert(forRunningParty(text)),
});

/** A proxy may well forward the one port to the other. */
function warnOfContact(contact: string | undefined, port: number, voice: Voice): void {
  if (contact !== undefined && !contact.endsWith(`:${port}`))
    voice.alert(
      `the order sends takers to ${contact}, but this maker listens on port ${port}; see listen in its file`,
    );
}

/** The address of a `recover --to` holds, since the one in the file may be why it was given. */
export function warnOfPayTo({ pay_to }: SwapRecord, sides: Partial<Record<Role, Side>>, voice: Voice): void {
  const side = Object.values(sides).find(isBitcoinSide);
  if (!pay_to || !side || side.payout_address === pay_to) return;
  const other = side.payout_address ? `payout_address ${side.payout_address}` : "the key's address";
  voice.alert(
    `this swap's bitcoin goes to ${pay_to}, as recover --to has set, and not to ${other}; only recover --to changes that`,
  );
}

async function runMaker(
  maker: Maker,
  config: SwapConfig,
  signal: AbortSignal,
  voice: Voice,
): Promise<Outcome | undefined> {
  const { host, port } = config.listen;
  warnOfContact(await maker.start(), port, voice);
  let listener;
  try {
    listener = await listenForTakers(host, port, (request, challenge) => maker.consider(request, challenge));
  } catch (error) {
    // A swap that is under way needs no listener, and must not wait for one.
    const outcome = await maker.run(signal, config.pollMs, () => maker.terms !== undefined);
    if (outcome || signal.aborted) return outcome;
    throw error;
  }
  voice.log(`listening at ${host}:${port}`);
  return maker.run(signal, config.pollMs).finally(listener.close);
}

function failureText(
  outcome: Exclude<Outcome, "traded"> | undefined,
  { record, locks }: Maker | Taker,
  { timing }: SwapConfig,
): string {
  if (!outcome)
    return `stopped during a swap; run the same command again ${returnText(record, { timing, now: machineClock(), locks })}`;
  if (outcome === "lost") return `${lossText(record)}${record.role === "maker" ? `. ${DEPOSIT_ADVICE}` : ""}`;
  if (outcome === "abandoned" && !record.cancellation)
    return "no swap: the maker's hold ended before anything was locked; to try again, run the same command";
  return `no swap: ${noTradeLines(outcome, legsOf(record).paid, record).join(". ")}; to try again, give --again`;
}

/** Without `known` terms, every node must answer. */
async function openSetup(
  role: Role,
  config: SwapConfig,
  known: Terms | undefined,
  context: Context,
): Promise<Omit<PartySetup, "store"> & { owner: ConstructorParameters<typeof Maker>[1] }> {
  const { order, timing, trustedChecksums, lockContract } = config;
  const sides = byPayer(
    order.order_type,
    withDefaultKey(config.base, context),
    withDefaultKey(config.quote, context),
  );
  async function open(payer: Role, side: Side): Promise<Account> {
    if (isBitcoinSide(side)) return bitcoinAccount(side);
    const isForSecret = role === "taker" && payer === "maker";
    const patience = isForSecret ? revealingPatience(timing) : undefined;
    const reach = { connection: side, patience, checksPrice: !known };
    const link = await linkSoon(reach, context, known && identityIn(known, role, payer));
    return cosmWasmAccount(link, reach, context, trustedChecksums);
  }
  const [maker, taker] = [await open("maker", sides.maker), await open("taker", sides.taker)];
  const onBoard = await linkSoon(
    {
      connection: withDefaultKey(config.board.connection, context),
      onlyReadsFor: role === "taker" ? order.owner : undefined,
      checksPrice: role === "maker" && !known,
    },
    context,
    known && { chainId: known.order.chain_id, address: order.owner },
  );
  return {
    ...{ order, timing, lockContract, wallClock: machineClock, voice: partysVoice(voiceOf(context)) },
    board: new BoardContract(onBoard.chain, config.board.address),
    boardChainId: onBoard.chainId,
    owner: onBoard,
    purses: { maker: maker.purses, taker: taker.purses },
    prover: (role === "maker" ? onBoard : taker).prover,
    settings: {
      ...sides,
      board: connectionOf(config.board.connection),
      margin_seconds: timing.marginSeconds,
    },
  };
}

/** A mistake in the middle of a swap must not lead the user away from it. */
async function openParty(
  role: Role,
  config: SwapConfig,
  store: RecordFile,
  context: Context<{ again?: boolean }>,
): Promise<{ party: Maker | Taker; setup: PartySetup; hadEnded: boolean }> {
  const found = store.load();
  const live = found?.role === role && isUnderWay(found) ? found : undefined;
  try {
    const setup = { ...(await openSetup(role, config, live?.terms, context)), store };
    const hadEnded = await checkRerun(role, setup, store, context.options.again === true);
    const party = role === "maker" ? new Maker(setup, setup.owner) : new Taker(setup);
    if (isUnderWay(party.record))
      warnOfPayTo(party.record, byPayer(config.order.order_type, config.base, config.quote), setup.voice);
    return { party, setup, hadEnded };
  } catch (error) {
    if (!live || live.stage === "closing") throw error;
    const stake = live.stage === "holding" ? "" : ", and funds of yours may be locked";
    throw new Error(
      `${reasonOf(error)}. The swap in ${store.path} is under way${stake}. Run it with its own file and key ` +
        `${returnText(live, { timing: config.timing, now: machineClock() })}. ` +
        "Without the file, atomic-swap recover gets the funds out with that record",
      { cause: error },
    );
  }
}

export async function runParty(
  role: Role,
  context: Context<{ again?: boolean }>,
  file: string,
): Promise<void> {
  const config = parseSwapConfig(readUserText(file, MAX_CONFIG_BYTES), file, role);
  const signal = context.stopSignal();
  const store = openRecordFile(config.recordPath);
  try {
    const { party, setup, hadEnded } = await openParty(role, config, store, context);
    if (party instanceof Taker) await party.start(askPatiently(signal, setup.voice.log));
    const outcome = await (party instanceof Maker && !hadEnded
      ? runMaker(party, config, signal, setup.voice)
      : party.run(signal, config.pollMs));

    if (!party.terms) {
      if (outcome) throw new Error("no swap: the order has left the board");
      return;
    }
    if (outcome !== "traded") throw new Error(failureText(outcome, party, config));
    const { json, lines } = tradeReport(party.record, store.path);
    const reminder = hadEnded ? ["That swap had ended before this run, so nothing moved now"] : [];
    context.terminal.print({ ...json, ended_before: hadEnded }, [...lines, ...reminder]);
  } catch (error) {
    const [reason, inFile] = [reasonOf(error), inFileWords(reasonOf(error))];
    throw reason === inFile ? error : new Error(inFile, { cause: error });
  } finally {
    store.close();
  }
}
