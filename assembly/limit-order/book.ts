// A pair of assets gets a number with its first order, so that no order has to spell out its assets.
import { Amount, ZERO } from "../cosmwasm/amount";
import { AssetInfo } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Cursor, readEntry, writeEntry } from "../cosmwasm/storage";
import { pairIdKey, pairKey, pairsPrefix } from "./keys";
import { minimumOf } from "./minimums";

const UNLISTED = u64.MAX_VALUE;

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

  /** False until an order of the pair has rested. Such a book has no id and no queue. */
  get isListed(): bool {
    return (this.id | 1) != UNLISTED;
  }

  trades(asset: AssetInfo): bool {
    return asset.equals(this.offer) || asset.equals(this.ask);
  }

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

/** Writes nothing. */
export function findBook(offer: AssetInfo, ask: AssetInfo): Book {
  if (offer.compare(ask) > 0) return findBook(ask, offer).opposite;
  for (let i = 0; i < known.length; i++) {
    if (known[i].offer.equals(offer) && known[i].ask.equals(ask)) return known[i];
  }
  const value = readEntry(pairIdKey(offer, ask));
  if (!value) return new Book(UNLISTED, offer, ask, minimumOf(offer), minimumOf(ask));
  const record = new ByteReader(value);
  return decodePair(record.integer(), offer, ask, record);
}

/** Gives the book's pair a number, unless it has one. */
export function listBook(book: Book): Book {
  if (book.isListed) return book;
  return book.offer.compare(book.ask) < 0 ? listPair(book) : listPair(book.opposite).opposite;
}

function listPair(unlisted: Book): Book {
  const first = unlisted.offer;
  const second = unlisted.ask;
  const prefix = pairsPrefix();
  const newest = Cursor.over(prefix, null, true);
  const pairId = newest.next() ? new ByteReader(newest.key, prefix.length).integer() + 1 : 0;
  const book = new Book(2 * pairId, first, second, unlisted.minOffer, unlisted.minAsk);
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
