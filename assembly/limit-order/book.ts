// A pair of assets gets a number with its first order, so that no order has to spell out its assets.
import { Amount, ZERO } from "../cosmwasm/amount";
import { AssetInfo } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Cursor, readEntry, writeEntry } from "../cosmwasm/storage";
import { pairIdKey, pairKey, pairsPrefix } from "./keys";
import { minimumOf } from "./minimums";

/** One side of a pair: the orders that offer one asset and ask for the other. */
export class Book {
  constructor(
    /** Twice the pair's number, plus one if the offer is the later of the two assets. */
    readonly id: u64,
    readonly offer: AssetInfo,
    readonly ask: AssetInfo,
    readonly minOffer: Amount,
    readonly minAsk: Amount,
  ) {}

  allows(offer: Amount, ask: Amount): bool {
    return offer >= this.minOffer && ask >= this.minAsk;
  }

  get opposite(): Book {
    return new Book(this.id ^ 1, this.ask, this.offer, this.minAsk, this.minOffer);
  }
}

/** Both sides of each pair that this call has read. */
const known: Book[] = [];

function remember(book: Book): Book {
  known.push(book);
  known.push(book.opposite);
  return book;
}

function decodePair(pairId: u64, first: AssetInfo, second: AssetInfo, minimums: ByteReader): Book {
  const minFirst = minimums.hasMore ? minimums.amount() : ZERO;
  const minSecond = minimums.hasMore ? minimums.amount() : ZERO;
  return remember(new Book(2 * pairId, first, second, minFirst, minSecond));
}

export function bookById(id: u64): Book {
  for (let i = 0; i < known.length; i++) {
    if (known[i].id == id) return known[i];
  }
  const record = new ByteReader(readEntry(pairKey(id / 2))!);
  const first = AssetInfo.decode(record);
  const book = decodePair(id / 2, first, AssetInfo.decode(record), record);
  return book.id == id ? book : book.opposite;
}

/** Null if no order has ever named this pair. */
export function findBook(offer: AssetInfo, ask: AssetInfo): Book | null {
  if (offer.compare(ask) > 0) {
    const opposite = findBook(ask, offer);
    return opposite ? opposite.opposite : null;
  }
  for (let i = 0; i < known.length; i++) {
    if (known[i].offer.equals(offer) && known[i].ask.equals(ask)) return known[i];
  }
  const value = readEntry(pairIdKey(offer, ask));
  if (!value) return null;
  const record = new ByteReader(value);
  return decodePair(record.integer(), offer, ask, record);
}

export function findOrCreateBook(offer: AssetInfo, ask: AssetInfo): Book {
  const book = findBook(offer, ask);
  if (book) return book;
  return offer.compare(ask) < 0 ? createPair(offer, ask) : createPair(ask, offer).opposite;
}

function createPair(first: AssetInfo, second: AssetInfo): Book {
  const prefix = pairsPrefix();
  const newest = Cursor.over(prefix, null, true);
  const pairId = newest.next() ? new ByteReader(newest.key, prefix.length).integer() + 1 : 0;
  const book = new Book(2 * pairId, first, second, minimumOf(first), minimumOf(second));
  // The minimums are copied into both entries, which spares every later order two lookups.
  const minimums = new ByteWriter();
  if (!book.minOffer.isZero() || !book.minAsk.isZero()) minimums.amount(book.minOffer).amount(book.minAsk);
  writeEntry(
    pairKey(pairId),
    second.encode(first.encode(new ByteWriter())).bytes(minimums.finish()).finish(),
  );
  writeEntry(pairIdKey(first, second), new ByteWriter().integer(pairId).bytes(minimums.finish()).finish());
  return remember(book);
}
