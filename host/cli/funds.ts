// Checks funds before sending, to say in whole coins what a token would call "Cannot Sub".
import { type Asset, balanceOf } from "../client/asset";
import type { LimitOrderReader } from "../client/limit-order-reader";
import { showAmount } from "../market/currency";
import { totalOf } from "../market/holdings";
import { NodeSession, type Session } from "./session";

/** What is missing, in words. The funds are in the owner's wallet, or with `book` in its balance there. */
export async function shortfall(
  session: Session,
  owner: string,
  needed: Asset,
  book?: LimitOrderReader,
): Promise<string | undefined> {
  const held = book
    ? totalOf(await book.balances(owner), needed)
    : await balanceOf(session.chain, owner, needed);
  if (held >= needed.amount) return undefined;
  const currency = await session.currencies.describe(needed);
  const [has, needs] = [showAmount(held, currency), showAmount(needed.amount, currency)];
  const where = book ? " in its balance in the order book" : "";
  const missing = `insufficient funds: ${session.nameOf(owner)} has ${has}${where}, and this needs ${needs}`;
  // The shortfall matters more than the hint, so a node that goes away now changes nothing.
  const isUnknown =
    held === 0n &&
    session instanceof NodeSession &&
    (await session.chain.getAccount(owner).catch(() => true)) === null;
  return isUnknown
    ? `${missing}. The chain has never seen this account: send it coins, or check the mnemonic and --hd-path if your wallet shows another address`
    : missing;
}

export async function requireFunds(...args: Parameters<typeof shortfall>): Promise<void> {
  const missing = await shortfall(...args);
  if (missing) throw new Error(missing);
}
