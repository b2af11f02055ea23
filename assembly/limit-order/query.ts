import { Address } from "../cosmwasm/address";
import { amountText } from "../cosmwasm/amount";
import { AssetInfo } from "../cosmwasm/asset";
import { assetAnswer } from "../cosmwasm/asset-answer";
import { Environment } from "../cosmwasm/environment";
import { Json } from "../cosmwasm/json-value";
import { nextPage, Page } from "../cosmwasm/paging";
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
  MatchAnswer,
  orderAnswer,
  OrdersAnswer,
  SwapAnswer,
} from "./answers";
import { findBook } from "./book";
import { bookPage, depthPage } from "./book-pages";
import { decodeClaim } from "./claims";
import * as errors from "./errors";
import { claimsPrefix } from "./keys";
import { DEFAULT_ORDERS_PAGE, MAX_ORDERS_PAGE } from "./limits";
import { Matching } from "./matching";
import { MatchOrders, readMaxFills, readOrderId, readPositiveAsset, requireDifferent } from "./messages";
import { allMinimums } from "./minimums";
import { findOrder, IdRange, lastOrderId, listOrders } from "./order-store";
import { Queue } from "./queue";
import { planCrossing, Taking } from "./taking";

export function answer(message: Json, now: Environment): Region {
  const body = message.variant();
  if (body.isNamed("order")) return order(body);
  if (body.isNamed("orders")) return orders(body);
  if (body.isNamed("book") || body.isNamed("depth")) return side(body, now);
  if (body.isNamed("simulate_swap")) return simulateSwap(body, now);
  if (body.isNamed("simulate_match")) return simulateMatch(body, now);
  if (body.isNamed("claims")) return claims(body);
  if (body.isNamed("last_order_id")) {
    body.refuseUnread();
    return queryResult<LastOrderIdAnswer>({ last_order_id: lastOrderId() });
  }
  if (body.isNamed("config")) {
    body.refuseUnread();
    return queryResult<ConfigAnswer>({ min_order_sizes: assetAnswers(allMinimums()) });
  }
  body.rejectVariant(
    "order, orders, last_order_id, book, depth, simulate_swap, simulate_match, claims or config",
  );
  return refusalResult();
}

function order(body: Json): Region {
  const id = readOrderId(body);
  const order = findOrder(id);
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
  const found = listOrders(owner, range);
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
  const queue = book ? new Queue(book, page) : null;
  if (body.isNamed("book")) return queryResult(queue ? bookPage(queue, page.limit, now) : new BookAnswer());
  return queryResult(queue ? depthPage(queue, page.limit, now) : new DepthAnswer());
}

function simulateSwap(body: Json, now: Environment): Region {
  const offer = readPositiveAsset(body, "offer_asset");
  const wanted = AssetInfo.read(body.field("ask_asset_info"));
  const matching = new Matching(now, readMaxFills(body));
  body.refuseUnread();
  requireDifferent(offer.info, wanted);
  if (refused()) return refusalResult();
  const taking = Taking.plan(matching, offer, wanted, null);
  return queryResult<SwapAnswer>({
    spent: amountText(taking.spent.amount),
    received: amountText(taking.received.amount),
    refund: amountText(taking.unspent.amount),
    fills: matching.fills.length,
    max_fills_reached: matching.stoppedEarly,
  });
}

function simulateMatch(body: Json, now: Environment): Region {
  const message = MatchOrders.read(body);
  if (refused()) return refusalResult();
  const matching = new Matching(now, message.maxFills);
  const surplus = assetAnswers(planCrossing(matching, message));
  return queryResult<MatchAnswer>({
    surplus,
    fills: matching.fills.length,
    steps: matching.stepsTaken,
    max_fills_reached: matching.stoppedEarly,
  });
}

function claims(body: Json): Region {
  const prefix = claimsPrefix(Address.read(body.field("address")));
  const page = Page.read(body);
  body.refuseUnread();
  if (refused()) return refusalResult();
  const found = new ClaimsAnswer();
  const cursor = page.open(prefix);
  while (found.claims.length < page.limit && cursor.next()) {
    found.claims.push(assetAnswer(decodeClaim(prefix, cursor.key, cursor.value)));
  }
  const lastKey = cursor.key;
  if (found.claims.length == page.limit && cursor.next()) found.next = nextPage(prefix, lastKey);
  return queryResult(found);
}
