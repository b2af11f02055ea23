import { stringifyExact } from "../../../../host/board/exact-json";
import { MarketList } from "../../../../host/board/market/market-list";
import { Markets } from "../../../../host/board/market/markets";
import { scratch } from "../../../support/scratch";

/** The four commands over a test's board. `chain` may stand between them and the board's own. */
export function marketsOf(board, chain = board.chain, directory = scratch()) {
  const account = (address) => ({ chain, address });
  const wallet = { prefix: "wasm", resolve: (text) => text, payer: () => account(board.payer), account };
  return new Markets(chain, new MarketList(directory), wallet);
}

/** A result of `get`, with each number as a string of its digits. */
export const spelled = (book) =>
  JSON.parse(stringifyExact(book).replace(/"(price|quantity)":([\d.]+)/g, '"$1":"$2"'));

/** The book from the contract's pages, in their order. */
export async function bookFromState(board) {
  const side = async (name) =>
    (await board.side(name)).map(({ owner, price, quantity, contact }) => ({
      owner,
      price,
      quantity,
      ...(contact && { contact }),
    }));
  return { sell: await side("sell"), buy: await side("buy") };
}
