// A new order book takes over no funds, so commands name the others that still hold some.
import type { Asset } from "../client/asset";
import { atOneHeight } from "../client/chain-client";
import { unlessRefused } from "../client/errors";
import { LimitOrderReader } from "../client/limit-order-reader";
import { type Holdings, holdingsIn, totals } from "../market/holdings";
import type { Session } from "./session";

export interface OtherBook extends Holdings {
  readonly address: string;
  /** Undefined stands for anyone, where no account is known. */
  readonly owner: string | undefined;
}

export interface OtherBooks {
  /** To spread into a command's JSON. It is empty if there is nothing to tell. */
  readonly json: { readonly otherBooks?: readonly OtherBook[] };
  readonly lines: readonly string[];
}

export const otherAddresses = (session: Session, current: string | undefined): string[] =>
  [...new Set(session.names.list("contract").map(({ address }) => address))].filter(
    (address) => address !== current,
  );

async function describe(
  session: Session,
  { address, owner, inOrders, claimable }: OtherBook,
): Promise<string> {
  const list = async (assets: readonly Asset[]): Promise<string> =>
    (await Promise.all(totals(assets).map((asset) => session.currencies.show(asset)))).join(" and ");
  const parts = [
    ...(inOrders.length > 0 ? [`${await list(inOrders)} in orders`] : []),
    ...(claimable.length > 0 ? [`${await list(claimable)} to withdraw`] : []),
  ];
  const who = owner === undefined ? "Traders still have" : `${session.nameOf(owner)} still has`;
  return `${who} ${parts.join(", and ")} on another order book; add --contract ${address} to reach it.`;
}

/** What `owners` have on the books deployed from this home, apart from `current`. */
export async function otherBooks(
  session: Session,
  current: string | undefined,
  owners: readonly string[] = session.ownAccounts(),
): Promise<OtherBooks> {
  const found: OtherBook[] = [];
  for (const address of otherAddresses(session, current)) {
    for (const owner of owners.length > 0 ? owners : [undefined]) {
      // A test chain may have been started again under the same name, without its contracts.
      const held = await unlessRefused(
        holdingsIn(new LimitOrderReader(atOneHeight(session.chain), address), owner),
      );
      if (held && held.inOrders.length + held.claimable.length > 0) found.push({ address, owner, ...held });
    }
  }
  return {
    json: found.length > 0 ? { otherBooks: found } : {},
    lines: await Promise.all(found.map((book) => describe(session, book))),
  };
}
