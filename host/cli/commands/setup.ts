import { readFileSync } from "node:fs";
import type { Command } from "commander";
import { addressPrefix, type Asset, assetName, sameAsset } from "../../client/asset";
import { isDenom } from "../../client/gas-price";
import { LimitOrderClient } from "../../client/limit-order-client";
import { sha256Hex } from "../../client/sha256";
import { wasmFiles } from "../../client/wasm-files";
import { amountOf, type Currency, MAX_DECIMALS } from "../../market/currency";
import { wordsOf } from "../../market/phrase";
import { codeIdOf, type CodeOptions, withCodeOptions } from "../code";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { bookReader, contractVersion } from "../order-book";
import { otherBooks } from "../other-books";
import { announce, printWithFee } from "../receipt";
import type { Session } from "../session";
import { listing, table } from "../table";
import { registerNodeCommand } from "./node";

interface DeployOptions extends CodeOptions {
  admin?: string;
  label: string;
  minOrder?: string[];
}

async function readMinimum(session: Session, text: string): Promise<Asset> {
  const words = wordsOf([text]);
  if (words.length !== 2) throw new Error(`--min-order ${JSON.stringify(text)} is not like "1.5 USD"`);
  return amountOf(words[0], await session.currencies.resolve(words[1], { mayBeNew: true }));
}

/** A denom may be named before it exists, but more often it is a misspelt symbol. */
export async function newDenomWarnings(session: Session, assets: readonly Asset[]): Promise<string[]> {
  const warnings: string[] = [];
  for (const asset of assets) {
    const isNamed = session.currencies.known().some(({ info }) => sameAsset(info, asset));
    if ("denom" in asset && !isNamed && !(await session.isInCirculation(asset.denom))) {
      warnings.push(
        `${asset.denom} is no symbol and nobody holds it, so it is taken as a new denom, in smallest units`,
      );
    }
  }
  return warnings;
}

async function deploy(context: Context<DeployOptions>): Promise<void> {
  const { label, minOrder = [] } = context.options;
  const session = await context.open();
  const admin = context.options.admin === undefined ? undefined : session.address(context.options.admin);
  const minOrderSizes = await Promise.all(minOrder.map((text) => readMinimum(session, text)));
  const warnings = await newDenomWarnings(session, minOrderSizes);
  const sender = session.sender();
  const earlier = await otherBooks(session, undefined);
  context.terminal.warn(warnings);
  announce(context, session, context.options.codeId ? "Instantiating" : "Uploading and instantiating");
  const codeId = await codeIdOf(session.chain, sender, wasmFiles.limitOrder, context.options);
  const { address } = await LimitOrderClient.deploy(session.chain, sender, {
    admin,
    label,
    codeId,
    minOrderSizes,
  });
  session.names.add("contract", { address });
  printWithFee(context, session, { address, codeId, admin: admin ?? null, warnings, ...earlier.json }, [
    `The order book is at ${address}`,
    `  code ${codeId}, ${admin ? `which ${session.nameOf(admin)} can replace` : "with no admin"}`,
    ...earlier.lines,
  ]);
}

async function info({ open, terminal }: Context): Promise<void> {
  const session = await open();
  const reader = await bookReader(session);
  const { address, codeId, admin = null } = await session.chain.getContract(reader.address);
  const { checksum } = await session.chain.getCodeDetails(codeId);
  const isThisBuild = checksum === sha256Hex(readFileSync(wasmFiles.limitOrder));
  const [chainId, height] = [await session.chain.getChainId(), await session.chain.getHeight()];
  const { version } = await contractVersion(session, address);
  const minOrderSizes = await reader.minOrderSizes();
  const minimums = await Promise.all(minOrderSizes.map((asset) => session.currencies.show(asset)));
  const rows = [
    ["chain", `${chainId}, at block ${height}`],
    ["order book", address],
    ["code", `${codeId}, version ${String(version)}`],
    ["checksum", checksum],
    ["", isThisBuild ? "the same as this package's" : "NOT the same as this package's"],
    ["admin", admin ? `${session.nameOf(admin)}, who can replace the code and take all funds` : "none"],
    ["minimums", minimums.join(", ") || "none"],
  ];
  const lines = table(
    [
      ["", "left"],
      ["", "left"],
    ],
    rows,
  ).slice(1);
  if (await reader.isFirstRelease()) {
    lines.push('This code has no client ids or deposits. "limitbook deploy" starts a book that has them.');
  }
  terminal.print(
    { chainId, height, address, codeId, version, checksum, isThisBuild, admin, minOrderSizes },
    lines,
  );
}

/** A symbol is never given to a second asset: what people type must keep its meaning. */
export function checkNewSymbol(session: Session, symbol: string): void {
  if (!/^[A-Za-z][\w.-]{0,15}$/.test(symbol)) {
    throw new Error(
      `${JSON.stringify(symbol)} cannot be a symbol: use a letter, then up to 15 letters, digits, _ . or -`,
    );
  }
  // Symbols are read in any case, so this one would turn amounts typed in units into whole coins.
  if (session.currencies.known().some(({ info }) => assetName(info).toLowerCase() === symbol.toLowerCase())) {
    throw new Error(`${symbol.toLowerCase()} is a denom; choose another symbol`);
  }
  const taken = session.currencies.bySymbol(symbol);
  if (taken) throw new Error(`${taken.symbol} is ${assetName(taken.info)} already; choose another symbol`);
}

async function readCurrency(
  session: Session,
  symbol: string,
  name: string,
  decimals?: number,
): Promise<Currency> {
  if (addressPrefix(name)) {
    const token = name.toLowerCase();
    const own = await session.currencies.tokenDecimals(token);
    if (decimals !== undefined && decimals !== own)
      throw new Error(`the token has ${own} decimals, not ${decimals}`);
    return { symbol, info: { token }, decimals: own };
  }
  if (!isDenom(name)) throw new Error(`${JSON.stringify(name)} is neither a denom nor a token's address`);
  if (decimals === undefined) throw new Error(`give --decimals for the coin ${name}; most coins have 6`);
  if (decimals > 0 && symbol.toLowerCase() === name.toLowerCase()) {
    throw new Error(`the symbol must differ from the denom ${name}, which counts smallest units`);
  }
  return { symbol, info: { denom: name }, decimals };
}

async function addAsset(
  { open, options, terminal }: Context<{ decimals?: number }>,
  symbol: string,
  name: string,
): Promise<void> {
  const session = await open();
  checkNewSymbol(session, symbol);
  const currency = await readCurrency(session, symbol, name, options.decimals);
  session.names.add("asset", currency);
  terminal.print(currency, [`${symbol} is ${assetName(currency.info)}, with ${currency.decimals} decimals.`]);
}

async function listAssets({ open, terminal }: Context): Promise<void> {
  const { currencies } = await open();
  const assets = [...currencies.known(), ...currencies.listed()];
  const rows = assets.map(({ symbol, info, decimals }) => [symbol, String(decimals), assetName(info)]);
  const columns = { symbol: "left", decimals: "right", "denom or token": "left" } as const;
  terminal.print({ assets }, listing(Object.entries(columns), rows, "No asset has a symbol yet."));
}

export function registerSetupCommands(program: Command): void {
  withCodeOptions(
    addCommand(program, "deploy", "deploy an order book, and use it from now on", [
      "deploy",
      'deploy --min-order "1 USD" --min-order "0.1 ATOM"',
    ]),
  )
    .option("--admin <account>", "who may replace the code, and so take all funds (default: nobody)")
    .option("--label <label>", "the contract's label", "limitbook")
    .option(
      "--min-order <amount>",
      "the least that an order may offer or ask of an asset",
      (text, all: string[] = []) => [...all, text],
    )
    .action(action(deploy));
  addCommand(program, "info", "show the order book's checksum, admin and minimums", ["info"]).action(
    action(info),
  );
  const examples = ["asset add OSMO uosmo --decimals 6", "asset list"];
  const asset = addCommand(program, "asset", "give symbols to coins and tokens", examples);
  addCommand(asset, "add <symbol> <denom-or-token>", "give an asset a symbol; name the quote asset first", [
    examples[0],
  ])
    .option("--decimals <count>", "a coin's decimals; a token tells its own", wholeNumber(0, MAX_DECIMALS))
    .action(action(addAsset));
  addCommand(asset, "list", "list the symbols", [examples[1]]).action(action(listAssets));
  registerNodeCommand(program);
}
