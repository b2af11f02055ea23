// What users pay: the compared calls as whole transactions, with and without balances, beside their floor.
import type { Asset } from "../client/asset";
import { deposit, withdraw } from "../client/limit-order-messages";
import { type Gas, usd } from "./exchange";
import { type GasComparison, mirrorCalls, swapThroughTen } from "./gas-compared";
import { openLimitbook, openOnBalances } from "./venues";

export interface WholeRow {
  readonly name: string;
  readonly limitbook: Gas;
  readonly oraiswap: Gas;
  /** The whole gas of as many transactions that do nothing. No contract can cost less. */
  readonly floor: number;
  readonly isHeadline: boolean;
}

/** All in whole gas. */
export interface FundingRow {
  readonly name: string;
  readonly deposit: number;
  readonly withdrawal: number;
  /** One trade, without a balance and with one. */
  readonly paidAtOnce: number;
  readonly onBalance: number;
  readonly tradesToPayOff: number;
}

export interface WholeGas {
  readonly wholeRows: readonly WholeRow[];
  readonly funding: readonly FundingRow[];
}

const SWEEP = "swap through 10 makers";
const LIFE = "submit + part fill + cancel";
const REQUOTE = "requote 20 orders";
const UNITS = 10n ** 9n;

/** `deposited` goes in, and `withdrawn` comes out. */
type Transfers = (deposited: "coin" | "token", withdrawn: "coin" | "token") => [number, number];

async function measureTransfers(): Promise<Transfers> {
  const { exchange } = await openLimitbook();
  const measure = async (asset: Asset): Promise<[number, number]> => [
    (await exchange.send("maker", ...deposit(exchange.address, [asset]))).whole,
    (await exchange.send("maker", withdraw(exchange.address, asset))).whole,
  ];
  // A book that is in use holds both assets already.
  await exchange.send("taker", ...deposit(exchange.address, [usd(UNITS), exchange.token(UNITS)]));
  const gas = { coin: await measure(usd(UNITS)), token: await measure(exchange.token(UNITS)) };
  return (deposited, withdrawn) => [gas[deposited][0], gas[withdrawn][1]];
}

function fundingRow(
  name: string,
  [deposit, withdrawal]: [number, number],
  paidAtOnce: number,
  onBalance: number,
): FundingRow {
  const tradesToPayOff = Math.ceil((deposit + withdrawal) / (paidAtOnce - onBalance));
  return { name, deposit, withdrawal, paidAtOnce, onBalance, tradesToPayOff };
}

/** A `cancel_all` with nothing to cancel, less the little that the contract does for it. */
async function idleCall(): Promise<number> {
  const { exchange } = await openLimitbook();
  const { whole, total } = await exchange.send("maker", exchange.call({ cancel_all: {} }));
  return whole - total;
}

export async function wholeGas({ calls }: GasComparison): Promise<WholeGas> {
  const floor = await idleCall();
  const compared = Object.fromEntries(calls.map((call) => [call.name, call]));
  const row = (
    like: string,
    isHeadline: boolean,
    suffix = "",
    limitbook = compared[like].limitbook,
  ): WholeRow => ({
    name: like + suffix,
    limitbook,
    oraiswap: compared[like].oraiswap,
    floor: like === LIFE ? 3 * floor : floor,
    isHeadline,
  });
  const makersOnly = await swapThroughTen(await openOnBalances({ takerToo: false }));
  const everyone = await swapThroughTen(await openOnBalances({ takerToo: true }));
  const onBalances = await mirrorCalls(await openOnBalances({ takerToo: true }));
  const singleCalls = ["submit, coin", "submit, token", "part fill", "whole fill", "cancel"];
  const transfers = await measureTransfers();
  const wholeOf = (gas: (name: string) => Gas, ...names: string[]): number =>
    names.reduce((sum, name) => sum + gas(name).whole, 0);
  const both = (...names: string[]): [number, number] => [
    wholeOf((name) => compared[name].limitbook, ...names),
    wholeOf((name) => onBalances[name], ...names),
  ];
  return {
    wholeRows: [
      row(SWEEP, true),
      row(SWEEP, true, ", makers on balances", makersOnly),
      row(SWEEP, true, ", all on balances", everyone),
      row(LIFE, true),
      row(LIFE, true, ", on balances", onBalances[LIFE]),
      row(REQUOTE, true),
      ...singleCalls.flatMap((name) => [
        row(name, false),
        row(name, false, ", on balances", onBalances[name]),
      ]),
    ],
    funding: [
      fundingRow("taker, coin for token", transfers("coin", "token"), makersOnly.whole, everyone.whole),
      fundingRow("maker of a token: submit", transfers("token", "coin"), ...both("submit, token")),
      fundingRow("maker of a coin: submit", transfers("coin", "token"), ...both("submit, coin")),
      fundingRow(
        "maker of a coin: submit + cancel",
        transfers("coin", "coin"),
        ...both("submit, coin", "cancel"),
      ),
    ],
  };
}
