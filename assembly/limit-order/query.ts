import { Address } from "../cosmwasm/address";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { assetAnswer } from "../cosmwasm/asset-answer";
import { ByteReader } from "../cosmwasm/byte-reader";
import { Environment } from "../cosmwasm/environment";
import { Json } from "../cosmwasm/json-value";
import { Page, PageEntries } from "../cosmwasm/paging";
import { refused } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import { queryResult, refusalResult } from "../cosmwasm/response";
import {
  assetAnswers,
  BookAnswer,
  ClaimsAnswer,
  ConfigAnswer,
  DepthAnswer,
  LastOrderIdAnswer,
  orderAnswer,
  OrdersAnswer,
} from "./answers";
import { Balance } from "./balance";
import { findBook } from "./book";
import { bookPage, depthPage } from "./book-pages";
import * as errors from "./errors";
import { requireDifferent } from "./fields";
import { balancesPrefix } from "./keys";
import { DEFAULT_ORDERS_PAGE, MAX_ORDERS_PAGE } from "./limits";
import { allMinimums } from "./minimums";
import { IdRange, OrderStore } from "./order-store";
import { Queue } from "./queue";
import { simulateFill, simulateMatch, simulateOrder, simulateSwap } from "./simulations";

export function answer(message: Json, now: Environment): Region {
  const body = message.variant();
  if (body.isNamed("order")) return order(body);
  if (body.isNamed("orders")) return orders(body);
  if (body.isNamed("book") || body.isNamed("depth")) return side(body, now);
  if (body.isNamed("simulate_order")) return simulateOrder(body, now);
  if (body.isNamed("simulate_swap")) return simulateSwap(body, now);
  if (body.isNamed("simulate_fill")) return simulateFill(body, now);
  if (body.isNamed("simulate_match")) return simulateMatch(body, now);
  if (body.isNamed("claims")) return claims(body);
  if (body.isNamed("last_order_id")) {
    body.refuseUnread();
    return queryResult<LastOrderIdAnswer>({ last_order_id: new OrderStore().lastId });
  }
  if (body.isNamed("config")) {
    body.refuseUnread();
    return queryResult<ConfigAnswer>({ min_order_sizes: assetAnswers(allMinimums()) });
  }
  body.rejectVariant(
    "order, orders, last_order_id, book, depth, simulate_order, simulate_swap, simulate_fill, simulate_match, claims or config",
  );
  return refusalResult();
}

function order(body: Json): Region {
  const id = body.field("order_id").integer();
  body.refuseUnread();
  const order = new OrderStore().find(id);
  if (order) return queryResult(orderAnswer(order));
  errors.orderNotFound(id);
  return refusalResult();
}

function readDescending(json: Json | null): bool {
  if (!json) return true;
  const word = json.bytes();
  if (word.spells("asc") || word.spells("ASC") || word.spells("Asc")) return false;
  if (!word.spells("desc") && !word.spells("DESC") && !word.spells("Desc")) json.rejectValue("asc or desc");
  return true;
}

function orders(body: Json): Region {
  const bidder = body.optional("bidder_addr");
  const startAfter = body.optional("start_after");
  const limit = body.optional("limit");
  const owner = bidder ? Address.read(bidder) : null;
  const range = new IdRange(
    limit ? i32(min<u64>(limit.integer(0, u32.MAX_VALUE), MAX_ORDERS_PAGE)) : DEFAULT_ORDERS_PAGE,
    readDescending(body.optional("order_by")),
    startAfter ? startAfter.integer() : 0,
    startAfter !== null,
  );
  body.refuseUnread();
  if (refused()) return refusalResult();
  const found = new OrderStore().list(owner, range);
  const page = new OrdersAnswer();
  for (let i = 0; i < found.length; i++) page.orders.push(orderAnswer(found[i]));
  return queryResult(page);
}

/** `book` and `depth`, which take the same fields. */
function side(body: Json, now: Environment): Region {
  const offer = AssetInfo.read(body.field("offer_asset_info"));
  const ask = AssetInfo.read(body.field("ask_asset_info"));
  const page = Page.read(body);
  body.refuseUnread();
  requireDifferent(offer, ask);
  if (refused()) return refusalResult();
  const book = findBook(offer, ask);
  const queue = book.isListed ? new Queue(book, page) : null;
  if (body.isNamed("book")) return queryResult(queue ? bookPage(queue, page.limit, now) : new BookAnswer());
  return queryResult(queue ? depthPage(queue, page.limit, now) : new DepthAnswer());
}

function claims(body: Json): Region {
  const prefix = balancesPrefix(Address.read(body.field("address")));
  const page = Page.read(body);
  body.refuseUnread();
  if (refused()) return refusalResult();
  const found = new ClaimsAnswer();
  const entries = new PageEntries(page, prefix);
  while (entries.next()) {
    const key = entries.cursor.key;
    const asset = AssetInfo.decode(new ByteReader(key, prefix.length));
    found.claims.push(assetAnswer(new Asset(asset, new Balance(key, entries.cursor.value).available)));
  }
  found.next = entries.nextPage();
  return queryResult(found);
}
