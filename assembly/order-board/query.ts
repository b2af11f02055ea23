import { Address } from "../cosmwasm/address";
import { amountText, integerText } from "../cosmwasm/amount";
import { Json } from "../cosmwasm/json-value";
import { Page, PageEntries } from "../cosmwasm/paging";
import { refused } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import { queryResult, refusalResult } from "../cosmwasm/response";
import { BookAnswer, FoundOrderAnswer, MarketAnswer, orderAnswer } from "./answers";
import { sidePrefix } from "./keys";
import { LastEvent, Market } from "./market";
import { readIsBuy } from "./messages";
import { findOrder, Order } from "./order";

export function answer(message: Json): Region {
  const body = message.variant();
  if (body.isNamed("market")) return market(body);
  if (body.isNamed("order")) return order(body);
  if (body.isNamed("book")) return book(body);
  body.rejectVariant("market, order or book");
  return refusalResult();
}

function market(body: Json): Region {
  body.refuseUnread();
  const market = Market.load();
  const last = LastEvent.load();
  return queryResult<MarketAnswer>({
    trade_pair: market.tradePair.toText(),
    deposit: { denom: market.deposit.info.name, amount: amountText(market.deposit.amount) },
    deployment_block: market.deployedHeight,
    deployment_time: integerText(market.deployedTimeNanos),
    last_sequence: last.sequence,
    last_event_block: last.height,
  });
}

function order(body: Json): Region {
  const owner = Address.read(body.field("owner"));
  body.refuseUnread();
  if (refused()) return refusalResult();
  const order = findOrder(owner);
  return queryResult<FoundOrderAnswer>({ order: order ? orderAnswer(order) : null });
}

function book(body: Json): Region {
  const prefix = sidePrefix(readIsBuy(body));
  const page = Page.read(body);
  body.refuseUnread();
  if (refused()) return refusalResult();
  const answer = new BookAnswer();
  const entries = new PageEntries(page, prefix);
  while (entries.next())
    answer.orders.push(orderAnswer(Order.decode(entries.cursor.key, entries.cursor.value)));
  answer.next = entries.nextPage();
  return queryResult<BookAnswer>(answer);
}
