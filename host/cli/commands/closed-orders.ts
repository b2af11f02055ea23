import { viewLife } from "../../history";
import { infoOfPair } from "../../market/currencies";
import { type Pair, showAmount, showPair } from "../../market/currency";
import type { Context } from "../command";
import type { Session } from "../session";
import { type Align, listing } from "../table";
import { ENDINGS, pairOfLife, showTime } from "./endings";
import { withHistory } from "./indexed";
import { otherBookLines } from "./trade-words";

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
  account: string | undefined,
  typed: Pair | undefined,
): Promise<void> {
  return withHistory(session, terminal, false, async (history) => {
    const { items, next } = history.orders({
      account,
      pair: typed && infoOfPair(typed),
      state: "closed",
      limit,
    });
    const hasNames = items.some(({ clientId }) => clientId !== undefined);
    const columns: typeof COLUMNS = { ...COLUMNS, ...(hasNames && { "client id": "left" }) };
    const rows: string[][] = [];
    for (const order of items) {
      const pair = typed ?? (await pairOfLife(session, order));
      const { side, quantity, price, filled } = viewLife(order, pair);
      rows.push([
        ...[String(order.id), session.nameOf(order.owner), side],
        ...[showAmount(quantity, pair.base), `${price} ${pair.quote.symbol}`, showAmount(filled, pair.base)],
        ...[ENDINGS[order.ended!.how].word, showTime(order.ended!.timeMs), order.clientId ?? ""],
      ]);
    }
    const { warnings } = history.status;
    const orders = items.map((order) => ({ ...order, status: "closed" }));
    terminal.warn(warnings);
    terminal.print({ orders, hasMore: next !== undefined, warnings }, [
      ...listing(Object.entries(columns), rows, `No closed orders${typed ? ` in ${showPair(typed)}` : ""}.`),
      ...(next === undefined ? [] : ["There are older orders; raise --limit to see them."]),
      ...otherBookLines(session, history.contract, "closed orders"),
    ]);
  });
}
