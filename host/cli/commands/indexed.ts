// The history index, as the commands that list from it use it.
import { join } from "node:path";
import { History } from "../../history";
import { bookReader } from "../order-book";
import type { Session } from "../session";
import type { Terminal } from "../terminal";

const PROGRESS_EVERY_MS = 2_000;

/** Brings the home's index of the book up to date, and lends it to `use`. */
export async function withHistory(
  session: Session,
  terminal: Terminal,
  { afresh, isThorough }: { afresh?: boolean; isThorough?: boolean },
  use: (history: History) => Promise<void>,
): Promise<void> {
  const { chain, options } = session;
  const { address: contract } = await bookReader(session);
  const directory = options.home === undefined ? undefined : join(options.home, "history");
  const history = await History.open({ directory, chain, contract, afresh });
  let toldAt = Date.now();
  const onProgress = (height: number, tipHeight: number): void => {
    if (Date.now() < toldAt + PROGRESS_EVERY_MS) return;
    toldAt = Date.now();
    terminal.progress(`Reading the book's history: block ${height} of ${tipHeight}…`);
  };
  try {
    await history.catchUp({ onProgress, isThorough });
    await use(history);
  } finally {
    await history.close();
  }
}
