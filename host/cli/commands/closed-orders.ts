import { viewLife } from "../../history";
import { infoOfPair } from "../../market/currencies";
import { showAmount } from "../../market/currency";
import type { Context } from "../command";
import type { Session } from "../session";
import { type Align, listing } from "../table";
import { ENDINGS, pairOfLife, showTime } from "./endings";
import { withHistory } from "./indexed";
import { otherBookLines } from "./trade-words";
import { inWanted, newestWanted, type Wanted } from "./wanted";

const COLUMNS: Readonly<Record<string, Align>> = {
  id: "right",
  owner: "left",
  side: "left",
  amount: "point",
  price: "point",
  filled: "point",
  ended: "left",
  time: "left",
};

export function closedOrders(
  { options: { limit }, terminal }: Context<{ limit: number }>,
  session: Session,
  wanted: Wanted,
): Promise<void> {
  const { account, pair: typed } = wanted;
  return withHistory(session, terminal, {}, async (history) => {
    const found = newestWanted(
      wanted,
      limit + 1,
      (paging) => history.orders({ account, pair: typed && infoOfPair(typed), state: "closed", ...paging }),
      ({ offer, ask }) => [offer, ask],
    );
    const [items, hasMore] = [found.slice(0, limit), found.length > limit];
    const hasNames = items.some(({ clientId }) => clientId !== undefined);
    const columns: typeof COLUMNS = { ...COLUMNS, ...(hasNames && { "client id": "left" }) };
    const rows: string[][] = [];
    for (const order of items) {
      const pair = typed ?? (await pairOfLife(session, order));
      const { side, quantity, price, filled } = viewLife(order, pair);
      const lastLimit = price === undefined ? "not recorded" : `${price} ${pair.quote.symbol}`;
      rows.push([
        ...[String(order.id), session.nameOf(order.owner), side],
        ...[showAmount(quantity, pair.base), lastLimit, showAmount(filled, pair.base)],
        ...[ENDINGS[order.ended!.how].word, showTime(order.ended!.timeMs), order.clientId ?? ""],
      ]);
    }
    const { warnings } = history.status;
    const orders = items.map((order) => ({ ...order, status: "closed" }));
    terminal.warn(warnings);
    terminal.print({ orders, hasMore, warnings }, [
      ...listing(Object.entries(columns), rows, `No closed orders${inWanted(wanted)}.`),
      ...(hasMore ? ["There are older orders; raise --limit to see them."] : []),
      ...otherBookLines(session, history.contract, "closed orders"),
    ]);
  });
}
