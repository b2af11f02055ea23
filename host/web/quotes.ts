// Previews an order with the command's own functions, and settles the call that is then signed.
import { assetName } from "../client/asset";
import { larger } from "../client/order-cost";
import { offerAndAsk } from "../market/currency";
import { hasPassed, readExpiry } from "../market/expiry";
import { viewOrder } from "../market/order-view";
import { checkWorth } from "../market/terms";
import { planUpdate } from "../market/update-plan";
import { quoteMarket } from "./market-quote";
import { quoteTerms, type Quoting } from "./order-quote";
import type { Intent, Quote } from "./wire";

type Of<Kind> = Extract<Intent, { kind: Kind }>;

function quoteLimit(quoting: Quoting, intent: Of<"limit">): Promise<Quote> {
  const { side, quantity, price, postOnly, expiry, useBalance } = intent;
  return quoteTerms(quoting, checkWorth({ ...quoting.market, side, quantity, price }), {
    execution: postOnly ? "post_only" : "match",
    ...(expiry !== "never" && { expires: readExpiry(expiry, quoting.now) }),
    ...(useBalance && { useBalance }),
  });
}

async function quoteReprice(quoting: Quoting, { orderId, price, postOnly }: Of<"reprice">): Promise<Quote> {
  const { book, market, sender, now } = quoting;
  const order = await book.order(orderId);
  if (order.owner !== sender) throw new Error(`unauthorized: order ${orderId} does not belong to ${sender}`);
  if (hasPassed(order.expires, now)) throw new Error(`order expired: order ${orderId} has run out`);
  const [offer, ask] = offerAndAsk(viewOrder(order, market).side, market).map(({ info }) => assetName(info));
  if (offer !== assetName(order.offer) || ask !== assetName(order.ask))
    throw new Error(`order ${orderId} is not of this market`);
  const { terms, changes } = planUpdate(order, { ...market, price });
  const execution = postOnly || (await book.isFirstRelease()) ? "post_only" : "match";
  const quote = await quoteTerms(quoting, terms, { execution, expires: order.expires });
  return {
    ...quote,
    call: { update: { orderId, ...changes, ...(postOnly && { execution }) } },
    needs: larger(0n, quote.needs - order.offerLeft),
    most: larger(0n, quote.most - order.offerLeft),
    useBalance: order.useBalance ?? false,
  };
}

export function quoteOf(quoting: Quoting, intent: Intent): Promise<Quote> {
  if (intent.kind === "limit") return quoteLimit(quoting, intent);
  if (intent.kind === "reprice") return quoteReprice(quoting, intent);
  return quoteMarket(quoting, intent);
}
