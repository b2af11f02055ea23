import type { Command } from "commander";
import { type Asset, balanceOf, withAmount } from "../../client/asset";
import { atOneHeight } from "../../client/chain-client";
import { formatUnits } from "../../client/decimal";
import { distinct, holdingsIn, totalOf } from "../../market/holdings";
import { action, addCommand, type Context } from "../command";
import { bookSnapshot, knownBook } from "../order-book";
import { otherBooks } from "../other-books";
import { EmbeddedSession, type Session } from "../session";
import { type Align, listing } from "../table";
import { fromNotice } from "../typed-options";

const LABELS = { available: "", inOrders: "  in orders", claimable: "  deposited or to claim" } as const;

type Account = { readonly address: string } & Record<keyof typeof LABELS, readonly Asset[]>;

/** All at one height, or a fill between two queries would be counted twice or not at all. */
async function accountOf(session: Session, address: string): Promise<Account> {
  const chain = atOneHeight(session.chain);
  const coins = await chain.getAllBalances(address);
  const available: Asset[] = coins.map(({ denom, amount }) => ({ denom, amount: BigInt(amount) }));
  for (const info of distinct(session.currencies.known().map(({ info }) => info))) {
    if ("token" in info) available.push(withAmount(info, await balanceOf(chain, address, info)));
  }
  if (knownBook(session) === undefined) return { address, available, inOrders: [], claimable: [] };
  return { address, available, ...(await holdingsIn(await bookSnapshot(session, chain), address)) };
}

async function balances({ open, terminal }: Context, named: string[], command: Command): Promise<void> {
  const session = await open();
  const usual = (): string[] =>
    session instanceof EmbeddedSession ? session.ownAccounts() : [session.sender()];
  const addresses = named.length > 0 ? named.map((name) => session.address(name)) : usual();
  if (named.length === 0 && addresses.length > 1) terminal.warn(fromNotice(command));
  const accounts = await Promise.all(addresses.map((address) => accountOf(session, address)));
  const held = accounts.flatMap((account) => [
    ...account.available,
    ...account.inOrders,
    ...account.claimable,
  ]);
  const rows: string[][] = [];
  for (const info of distinct([...session.currencies.known().map(({ info }) => info), ...held])) {
    const { symbol, decimals } = await session.currencies.describe(info);
    for (const [kind, label] of Object.entries(LABELS)) {
      const amounts = accounts.map((account) => totalOf(account[kind as keyof typeof LABELS], info));
      if (label && amounts.every((amount) => amount === 0n)) continue;
      rows.push([label || symbol, ...amounts.map((amount) => formatUnits(amount, decimals))]);
    }
  }
  const columns = addresses.map((address): [string, Align] => [session.nameOf(address), "point"]);
  const others = await otherBooks(session, knownBook(session), addresses);
  terminal.print({ accounts, ...others.json }, [
    ...listing([["", "left"], ...columns], rows, "No balances."),
    ...others.lines,
  ]);
}

export function registerBalancesCommand(program: Command): void {
  const command = addCommand(
    program,
    "balances [accounts...]",
    "show what accounts hold, have in orders and can withdraw",
    ["balances", "balances taker"],
  );
  command.action(action((context: Context, named: string[]) => balances(context, named, command)));
}
