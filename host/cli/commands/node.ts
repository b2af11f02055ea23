import { once } from "node:events";
import { type Command, InvalidArgumentError, Option } from "commander";
import { readDuration } from "../../market/expiry";
import { action, addCommand, type Context, wholeNumber } from "../command";
import {
  checkServable,
  NODE_GAS_PRICE,
  nodeIdOf,
  openStoredChain,
  serveEmbedded,
  startingAccounts,
} from "../embedded-chain";
import { nodeOptions } from "../node-settings";
import { requireEmbedded } from "../session";
import { table } from "../table";
import { type UploadOptions, withUploadOptions } from "./upload-options";

interface NodeCommandOptions extends UploadOptions {
  port?: number;
  restPort?: number;
  blockTime?: number;
  allowOrigin?: string[];
}

/** Besides Ctrl-C, which every command hears. */
const TERMINAL_SIGNALS = ["SIGHUP", "SIGQUIT", "SIGBREAK"] as const;

function readBlockTime(text: string): number {
  const timeMs = Number(/^(\d{1,9})ms$/.exec(text)?.[1] ?? readDuration(text));
  if (timeMs >= 10 && timeMs <= 3_600_000) return timeMs;
  throw new InvalidArgumentError("Expected a time from 10ms to 1h, such as 500ms or 5s.");
}

/** Of the options about a node, these describe ours. The others describe a client. */
const OWN_OPTIONS = [
  new Option(
    "--gas-price <price>",
    `the least price of gas that the node takes (default: ${NODE_GAS_PRICE})`,
  ),
  new Option("--chain-id <id>", "the id of a new home's chain (default: limitbook-1)"),
  new Option("--prefix <prefix>", "the address prefix of a new home's chain (default: wasm)"),
];
const SHARED_OPTIONS = ["--json", "--home"];

/** A shell may be set up for a client of this very node, so its variables are passed over. A flag is not. */
function dropClientOptions(program: Command): void {
  const ofSender = program.options.filter(({ long }) => long === "--from" || long === "--contract");
  for (const option of [...nodeOptions(), ...ofSender]) {
    const name = option.attributeName();
    const source = program.getOptionValueSource(name);
    if (source === "env") program.setOptionValue(name, undefined);
    if (source === "cli" && !OWN_OPTIONS.some(({ long }) => long === option.long)) {
      throw new Error(`node serves the embedded chain, and takes no ${option.long}`);
    }
  }
}

async function serve(
  { open, options, terminal, stopSignal }: Context<NodeCommandOptions>,
  hangUp: AbortSignal,
): Promise<void> {
  const { port, restPort, blockTime: blockTimeMs, allowOrigin: allowedOrigins } = options;
  const { home, chainId, prefix, gasPrice = NODE_GAS_PRICE } = options;
  const stop = AbortSignal.any([stopSignal({ ifChainIsGone: true }), hangUp]);
  const settings = { port, restPort, blockTimeMs, allowedOrigins, minGasPrice: gasPrice };
  await checkServable(settings);
  // A new chain takes these, and an old one must have them.
  if (home !== undefined && (chainId ?? prefix) !== undefined)
    await (await openStoredChain(home, { chainId, prefix })).close();
  const { maxWasmBytes, maxLocals, capabilities } = options;
  const chainOptions = { maxWasmBytes, maxLocals, capabilities };
  const session = requireEmbedded(await open({ chainId: undefined, prefix, gasPrice, chainOptions }), "node");
  const accounts = (await startingAccounts(home, session.chain, gasPrice)).map((account) => ({
    ...account,
    name: session.nameKeyed(account.name, account.address),
  }));
  const node = await serveEmbedded(session.chain, {
    ...settings,
    nodeId: nodeIdOf(home),
    onError: ({ message }) => terminal.error(message),
    onWarning: (text) => terminal.alert(text),
  });
  try {
    const { rpc, rest, chainId } = node;
    const rows = [
      ["RPC", rpc],
      ["REST", rest],
      ["gas price", gasPrice],
      ["faucet", `curl ${rest}/faucet -d '{"address": "ADDRESS"}'`],
    ];
    terminal.print({ rpc, rest, chainId, accounts }, [
      `The chain ${chainId} is served, with a block ${blockTimeMs ? `every ${blockTimeMs} ms` : "for each transaction"}.`,
      ...table(
        [
          ["", "left"],
          ["", "left"],
        ],
        rows,
      ).slice(1),
      "",
      "These accounts are for practice. Never send real funds to them.",
      ...accounts.flatMap(({ name, address, mnemonic }) => [
        `${name}  ${address}`,
        { text: `  ${mnemonic}`, tone: "dim" as const },
      ]),
      "",
      "Ctrl-C stops the node.",
    ]);
    if (!stop.aborted) await once(stop, "abort");
  } finally {
    await node.close();
  }
}

/** A terminal that closes must not cost the waiting transactions their block. It may send its signal twice. */
async function serveUntilHangUp(context: Context<NodeCommandOptions>): Promise<void> {
  const hangUp = new AbortController();
  const abort = (): void => hangUp.abort();
  for (const signal of TERMINAL_SIGNALS) process.on(signal, abort);
  try {
    await serve(context, hangUp.signal);
  } finally {
    for (const signal of TERMINAL_SIGNALS) process.off(signal, abort);
  }
}

export function registerNodeCommand(program: Command): void {
  const command = addCommand(
    program,
    "node",
    "serve the embedded chain to CosmJS, wasmd, cosmpy and wallets",
    [
      "node",
      "node --port 0 --json",
      "node --block-time 1s --allow-origin http://localhost:5173",
      "node --max-wasm-bytes 3145728 --capabilities default,osmosis",
    ],
  )
    .option("--port <port>", "for RPC; 0 picks free ports for both (default: 26657)", wholeNumber(0, 65_535))
    .option("--rest-port <port>", "for REST and the faucet (default: 1317)", wholeNumber(0, 65_535))
    .option(
      "--block-time <time>",
      "make blocks on a timer, as in 500ms (default: one for each transaction)",
      readBlockTime,
    )
    .option(
      "--allow-origin <origin>",
      "a web page that may use the node; may be repeated",
      (text, all: string[] = []) => [...all, text],
    );
  withUploadOptions(command)
    .configureHelp({
      ...program.configureHelp(),
      visibleGlobalOptions: () => [
        ...OWN_OPTIONS,
        ...program.options.filter(({ long }) => SHARED_OPTIONS.includes(long!)),
      ],
    })
    .hook("preAction", () => dropClientOptions(program))
    .action(action(serveUntilHangUp));
}
