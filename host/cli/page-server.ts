// Puts together what `limitbook ui` serves: a demo, the embedded chain, or a node.
import { once } from "node:events";
import { join } from "node:path";
import { coinsOf, withAmount } from "../client/asset";
import { powerOfTen } from "../client/decimal";
import { reasonOf, unlessRefused } from "../client/errors";
import { parseGasPrice } from "../client/gas-price";
import { History } from "../history";
import type { PairInfo } from "../market/currencies";
import { serveChain } from "../node";
import { Demo, playRounds } from "../web/demo/demo";
import { servePage } from "../web/server";
import type { Venue } from "../web/venue";
import type { Context } from "./command";
import type { UiOptions } from "./commands/ui";
import { COINS, NODE_GAS_PRICE } from "./embedded-chain";
import { Names } from "./names";
import { refuseWithoutNode } from "./node-settings";
import { bookReader } from "./order-book";
import { EmbeddedSession, type Session } from "./session";
import { createPool } from "./test-market";

const FAUCET_COINS = 10_000n;
const DEFAULT_COIN_TYPE = 118;
/** The page asks again each second, so a request need not be patient. */
const PATIENCE = { retryTimeoutMs: 3_000 };

const ABOUT: Readonly<Record<Venue["mode"], string>> = {
  demo: "This is a demo in memory: its traders are simulated, and nothing is kept.",
  practice: "It trades on the embedded chain, with a practice wallet and play money.",
  node: "It signs in your browser, with Keplr or Leap.",
};

async function giveFunds({ chain, currencies, faucet }: EmbeddedSession, address: string): Promise<void> {
  for (const { info, decimals } of currencies.known()) {
    const gift = withAmount(info, FAUCET_COINS * powerOfTen(decimals));
    if ("denom" in gift) await chain.mint(address, coinsOf([gift]));
    // Only a token that "token create" made lets the faucet mint.
    else
      await unlessRefused(
        chain.execute(faucet, gift.token, { mint: { recipient: address, amount: `${gift.amount}` } }),
      );
  }
}

/** Each named asset against the first, until orders show which pairs are traded. */
function usualPairs({ names, currencies }: Session): PairInfo[] {
  const [quote, ...others] = currencies.known().map(({ info }) => info);
  return [...names.list("pair").toReversed(), ...others.map((base) => ({ base, quote }))];
}

/** The server stays, so that the page can tell its user. */
function whyGone(session: EmbeddedSession, terminal: Context["terminal"]): () => string | undefined {
  let hasWarned = false;
  return () => {
    const cause = session.whyGone();
    if (!cause) return undefined;
    if (!hasWarned) terminal.alert(`${cause}; start "limitbook ui" again`);
    hasWarned = true;
    return 'The chain that this server opened was removed or replaced. Start "limitbook ui" again.';
  };
}

function warningsOf({ from, mnemonicFile, node, gasPrice, chain }: Context<UiOptions>["options"]): string[] {
  const hasKey = from !== undefined || mnemonicFile !== undefined || !!process.env.LIMITBOOK_MNEMONIC;
  const lacksPrice = node !== undefined && (gasPrice ?? chain) === undefined;
  return [
    ...(hasKey ? ["the page signs in the browser, so --from and the mnemonic are not read"] : []),
    ...(lacksPrice ? ["without --gas-price or --chain the page can only be looked at"] : []),
  ];
}

async function openForPage({ open, options }: Context<UiOptions>): Promise<Session> {
  delete process.env.LIMITBOOK_MNEMONIC;
  const { gasPrice, gasMultiplier } = options;
  return open({ mnemonicFile: undefined, patience: PATIENCE, gasPrice, gasMultiplier });
}

/** It has no home, so nothing of the user's is read or written. */
async function openDemo({ options, terminal }: Context<UiOptions>): Promise<[Demo, Session]> {
  const other = (["node", "chain", "contract"] as const).find((name) => options[name]);
  if (other) {
    const variable = `LIMITBOOK_${other.toUpperCase()}`;
    throw new Error(`--demo has a chain of its own, so it cannot go with --${other} or ${variable}`);
  }
  refuseWithoutNode(options);
  terminal.progress("Making three days of trades…");
  const demo = await Demo.create();
  const { gasPrice, gasMultiplier } = options;
  const own = { contract: demo.contract, gasPrice, gasMultiplier };
  return [demo, new EmbeddedSession(demo.chain, own, new Names(undefined, "embedded"), COINS)];
}

export async function runPage(context: Context<UiOptions>): Promise<void> {
  const { options, terminal } = context;
  const warnings = warningsOf(options);
  const [demo, session] = options.demo ? await openDemo(context) : [undefined, await openForPage(context)];
  const stop = context.stopSignal();
  const opened: { close(): Promise<void> }[] = demo ? [session] : [];
  const keep = <T extends (typeof opened)[number]>(thing: T): T => (opened.push(thing), thing);
  try {
    const { chain, currencies } = session;
    const { home, node, hdPath, maxGasPrice, gasMultiplier, spareFills } = session.options;
    const embedded = session instanceof EmbeddedSession ? session : undefined;
    const gasPrice = session.options.gasPrice ?? (embedded && NODE_GAS_PRICE);
    const { address: contract } = await bookReader(session);
    const history = keep(await History.open({ directory: home && join(home, "history"), chain, contract }));
    const local =
      embedded && keep(await serveChain(embedded.chain, { port: 0, restPort: 0, minGasPrice: gasPrice }));
    if (demo) await history.catchUp();
    const venue: Venue = {
      ...{ chain, currencies, contract, history },
      mode: demo ? "demo" : embedded ? "practice" : "node",
      prefix: contract.slice(0, contract.lastIndexOf("1")),
      coinType: Number(/^m\/44'\/(\d+)'/.exec(hdPath ?? "")?.[1] ?? DEFAULT_COIN_TYPE),
      fees: { gasPrice, maxGasPrice, gasMultiplier, spareFills },
      rpcUrl: local?.rpc ?? node!,
      reloadNames: () => session.names.reload(),
      whyGone: embedded && whyGone(embedded, terminal),
      usualPairs: () => usualPairs(session),
      faucet: embedded && ((address) => giveFunds(embedded, address)),
      keeper: demo?.keeperAddress,
    };
    const { url } = keep(await servePage(venue, options.port));
    terminal.warn(warnings);
    terminal.print({ url, ...(warnings.length > 0 && { warnings }) }, [
      `Open ${url}`,
      { text: `${ABOUT[venue.mode]} Ctrl-C stops.`, tone: "dim" },
    ]);
    if (demo) {
      const play = await demo.open(
        (sender, assets) => createPool(chain, sender, assets),
        parseGasPrice(gasPrice!),
      );
      // Blocks leave the memory after some hours, so they are indexed even while no page asks.
      const playAndIndex = async (): Promise<void> => void (await play(), await history.catchUp());
      await playRounds(playAndIndex, stop, (error) =>
        terminal.warn([`a demo trader failed: ${reasonOf(error)}`]),
      );
    } else if (!stop.aborted) await once(stop, "abort");
  } finally {
    for (const thing of opened.reverse()) await thing.close();
  }
}
