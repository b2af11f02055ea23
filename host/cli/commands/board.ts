// LuxGate's four commands, their RPC server, and the board's deployment.
import { once } from "node:events";
import { join } from "node:path";
import type { Command } from "commander";
import { type Account, orderType } from "../../board/board-contract";
import { stringifyExact } from "../../board/exact-json";
import { MarketList } from "../../board/market/market-list";
import { Markets } from "../../board/market/markets";
import { startRpcServer } from "../../board/rpc/server";
import { addressPrefix } from "../../client/asset";
import { wasmFiles } from "../../client/wasm-files";
import { amountOf } from "../../market/currency";
import { readPhrase } from "../../market/phrase";
import { codeIdOf, type CodeOptions, withCodeOptions } from "../code";
import { action, addCommand, type Context, wholeNumber } from "../command";
import type { Session } from "../session";
import type { Terminal } from "../terminal";
import { registerAtomicSwapCommands } from "./atomic-swap";

const DEFAULT_RPC_PORT = 9888;

type BoardContext<Options = object> = Context<Options & { refundMnemonicFile?: string[] }>;

const accountOf = (session: Session): Account => ({ chain: session.chain, address: session.sender() });

async function openMarkets({ options, open }: BoardContext): Promise<Markets> {
  const session = await open();
  const signers = options.node && (options.mnemonicFile || process.env.LIMITBOOK_MNEMONIC) ? [session] : [];
  for (const mnemonicFile of options.node ? (options.refundMnemonicFile ?? []) : []) {
    signers.push(await open({ mnemonicFile }));
  }
  const chainName = options.node
    ? `node-${encodeURIComponent(await session.chain.getChainId())}`
    : "embedded";
  return new Markets(session.chain, new MarketList(join(options.home!, "markets", chainName)), {
    prefix: options.node ? (session.options.prefix ?? "wasm") : addressPrefix(session.address("maker"))!,
    resolve: (text) => session.address(text),
    payer: () => accountOf(session),
    account(address) {
      // The embedded chain has no keys: any address can send.
      if (!options.node) return { chain: session.chain, address };
      const account = signers.map(accountOf).find((signer) => signer.address === address);
      if (account) return account;
      throw new Error(
        `only ${address} can take its order, and no mnemonic given signs for it; see --refund-mnemonic-file`,
      );
    },
  });
}

/** The description's results are JSON, so they are printed as JSON either way. */
const printResult = (terminal: Terminal, result: object): void =>
  terminal.print(
    () => stringifyExact(result),
    terminal.wantsJson ? [] : stringifyExact(result, "  ").split("\n"),
  );

const withRefundKeys = (command: Command): Command =>
  command.option(
    "--refund-mnemonic-file <file>",
    "with --node: the mnemonic of a refund address; repeat it for more",
    (file: string, files: string[] = []) => [...files, file],
  );

async function deployMarket(
  { options, terminal, open }: Context<CodeOptions & { admin?: string }>,
  tradePair: string,
  words: string[],
): Promise<void> {
  const [amount, asset] = readPhrase(words, "<deposit> <asset>");
  const session = await open();
  const { chain, address: sender } = accountOf(session);
  const deposit = amountOf(amount, await session.currencies.resolve(asset, { mayBeNew: true }));
  if (!("denom" in deposit)) throw new Error(`the deposit must be a coin, and ${asset} is a token`);
  const admin = options.admin === undefined ? undefined : session.address(options.admin);
  const codeId = await codeIdOf(chain, sender, wasmFiles.orderBoard, options);
  const msg = { trade_pair: tradePair, deposit: { denom: deposit.denom, amount: String(deposit.amount) } };
  const { contractAddress, height } = await chain.instantiate(
    sender,
    codeId,
    msg,
    "limitbook order board",
    "auto",
    { admin },
  );
  terminal.print({ address: contractAddress, deployment_block: height }, [
    `Deployed the ${tradePair} board. To use it:`,
    `limitbook addmarket ${tradePair} ${contractAddress} ${height}`,
  ]);
}

async function serve(context: BoardContext<{ port: number; cookieFile?: string }>): Promise<void> {
  const { options, terminal } = context;
  const signal = context.stopSignal({ ifChainIsGone: true });
  const cookieFile = options.cookieFile ?? join(options.home!, ".cookie");
  const server = await startRpcServer(await openMarkets(context), options.port, cookieFile);
  terminal.print({ url: server.url, cookie_file: cookieFile }, [
    `Serving JSON-RPC at ${server.url}, with the cookie file ${cookieFile}`,
  ]);
  if (!signal.aborted) await once(signal, "abort");
  await server.close();
}

export function registerBoardCommands(program: Command): void {
  withCodeOptions(
    addCommand(program, "deploymarket <trade_pair> <deposit...>", "deploy an order board for one market", [
      "deploymarket LUX/BTC 10 LUX",
    ]),
  )
    .usage("<trade_pair> <deposit> <asset> [options]")
    .option("--admin <account>", "who may migrate it (default: nobody)")
    .action(action(deployMarket));

  addCommand(
    program,
    "addmarket <trade_pair> <smart_contract_address>",
    "remember a market's board, by its address in bech32 or hex",
    ["addmarket LUX/BTC wasm1... 45143"],
  )
    .argument("[deployment_block]", "where its logs begin (default: ask the board)", wholeNumber(0))
    .action(
      action(async (context: BoardContext, tradePair: string, address: string, block: number | undefined) => {
        await (await openMarkets(context)).add(tradePair, address, block);
        context.terminal.print(() => "null", []);
      }),
    );

  addCommand(program, "getmarket <trade_pair>", "list a market's asks and bids, best price first", [
    "getmarket LUX/BTC",
  ])
    .option("--from-state", "read the board's state instead of its logs")
    .action(
      action(async (context: BoardContext<{ fromState?: boolean }>, tradePair: string) => {
        const source = context.options.fromState ? "state" : "logs";
        printResult(context.terminal, await (await openMarkets(context)).get(tradePair, source));
      }),
    );

  addCommand(
    program,
    "placeordertomarket <trade_pair> <order_type> <amount> <price> <refund_address> [contact]",
    "list an order on a board, paying its deposit",
    [
      "placeordertomarket LUX/BTC sell 5.0 0.000051000 keeper",
      "placeordertomarket LUX/BTC sell 2 1 wasm1... tcp://127.0.0.1:9889",
    ],
  ).action(
    action(
      async (
        context: BoardContext,
        ...args: [string, string, string, string, string, string | undefined]
      ) => {
        const [tradePair, type, quantity, price, owner, contact] = args;
        const order = { order_type: orderType(type, "order_type"), quantity, price, owner, contact };
        printResult(context.terminal, await (await openMarkets(context)).place(tradePair, order));
      },
    ),
  );

  withRefundKeys(
    addCommand(
      program,
      "takeorderfrommarket <trade_pair> <refund_address>",
      "close an order and take its deposit back",
      ["takeorderfrommarket LUX/BTC keeper"],
    ),
  ).action(
    action(async (context: BoardContext, tradePair: string, refundAddress: string) =>
      printResult(context.terminal, await (await openMarkets(context)).take(tradePair, refundAddress)),
    ),
  );

  withRefundKeys(
    addCommand(program, "serve", "serve the four market commands over JSON-RPC, on loopback", [
      "serve",
      "serve --port 0",
    ]),
  )
    .option("--port <port>", "0 picks a free one", wholeNumber(0, 65_535), DEFAULT_RPC_PORT)
    .option("--cookie-file <file>", "where to write the credential (default: .cookie in the home directory)")
    .action(action(serve));

  registerAtomicSwapCommands(program);
}
