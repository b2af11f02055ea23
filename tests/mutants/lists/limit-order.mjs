/** Each break replaces `from`, which must stand once in its file, with `to`. */
const breaksIn = (file, rows) => rows.map(([name, from, to]) => ({ name, file, from, to }));

export default [
  ...breaksIn("limit-order/price.ts", [
    ["a fill rounds up for the taker", "return mulDivFloor(payment,", "return mulDivCeil(payment,"],
    ["a cost rounds down", "return mulDivCeil(quantity,", "return mulDivFloor(quantity,"],
    [
      "equal prices do not overlap",
      "!productIsLess(this.offer, opposite.offer, this.ask, opposite.ask)",
      "productIsLess(this.ask, opposite.ask, this.offer, opposite.offer)",
    ],
  ]),
  ...breaksIn("limit-order/price-key.ts", [
    ["a price key keeps the whole part alone", "divisor = rest;", "break;"],
    ["a price key ignores the high word", "i < 64 ? value.lo : value.hi", "value.lo"],
  ]),
  ...breaksIn("limit-order/book.ts", [
    ["a remainder may offer less than the minimum", "offer >= this.minOffer && ", ""],
    ["a remainder may ask less than the minimum", " && ask >= this.minAsk", ""],
  ]),
  ...breaksIn("limit-order/making.ts", [
    ["a forged hook may touch any order", "else call.payment.requireAuthorityOver(order.book.offer);", ""],
    ["a resting order is not charged", "call.charge(new Asset(book.offer, size.offer));", ""],
    ["anyone may cancel or update", "else if (!order.owner.equals(call.sender))", "else if (false)"],
    ["a top-up keeps its place", " && locked <= lockedBefore", ""],
    ["a new expiry keeps its place", "if (keepsExpiry && ", "if ("],
    ["an update keeps its filled amounts", "order.filledOffer = order.filledAsk = ZERO;", ""],
    [
      "an update skips the minimums",
      "requireMinimums(order.book, new Price(order.offerLeft, order.askLeft));",
      "",
    ],
    ["an update may expire in the past", "requireFuture(call, order.expiry);", ""],
    ["a new order may expire in the past", "requireFuture(call, message.expiry);", ""],
    ["a remainder rests across the book", " && !taking.stoppedEarly", ""],
    ["fill_or_kill ignores its ask", "taking.received.amount >= limit.ask && ", ""],
    ["fill_or_kill ignores its offer", " && !limit.earnsOneUnit(taking.unspent.amount)", ""],
    ["cancel_all cancels everyone's orders", "listOrders(call.sender,", "listOrders(null,"],
    [
      "a failed claim is swallowed",
      "call.payouts.deliver(recipient, held)",
      "call.payouts.credit(recipient, held)",
    ],
  ]),
  ...breaksIn("limit-order/taking.ts", [
    ["a batch may trade what it does not hold", "call.payouts.requireCovered();", "{}"],
    ["a fill takes any asset", "if (!payment.info.equals(order.book.ask))", "if (false)"],
    ["an expired order fills by id", "if (order.expiry.hasPassed(call.now)) return", "if (false) return"],
    ["the last fill leaves dust behind", "isLast ? order.offerLeft :", "isLast ? order.forSale :"],
    ["a part fill is not saved", "else saveOrder(order);", ""],
    ["a swap ignores min_receive", "if (taking.received.amount < least.amount)", "if (false)"],
    ["a swap ignores `to`", "to ? to : call.sender", "call.sender"],
    ["anyone may refund a live order", "else if (!order.expiry.hasPassed(call.now))", "else if (false)"],
    ["half of the surplus is kept", "call.payouts.deliver(call.sender, surplus[1]);", ""],
  ]),
  ...breaksIn("limit-order/matching.ts", [
    ["a taker's limit is ignored", "if (limit && !order.price.overlaps(limit)) break;", ""],
    ["one step too many", "this.stepsTaken < this.maxSteps", "this.stepsTaken <= this.maxSteps"],
    ["closing an order is not a step", "if (!this.step()) break;", ""],
    ["a taker pays the whole budget", "order.price.cost(sold))", "smaller(budget, order.askLeft))"],
    [
      "a crossing cannot use kept dust",
      "larger(order.forSale, payer.price.cost(order.askLeft))",
      "order.forSale",
    ],
    ["proceeds wrap past 128 bits", "checkedSum(purchase.bought, fill.sold)", "purchase.bought + fill.sold"],
  ]),
  ...breaksIn("limit-order/order-store.ts", [
    ["a queue entry is left behind", "  removeEntry(placeOf(order));\n", ""],
    ["an owner's entry is left behind", "removeEntry(ownedKey(order.owner, order.id));", ""],
    ["an old place is left behind by an update", "removeEntry(oldPlace);", ""],
    ["the closed newest record is left behind", "removeEntry(orderKey(previous.id));", "{}"],
    ["a batch forgets that it closed its newest order", "newestIsFresh = false;\n  else", "{}\n  else"],
    ["the closed newest order is still found", "return isOpen(order) ? order : null;", "return order;"],
    ["ids are given twice", "if (isNewest(order.id)) newestIsFresh", "if (false) newestIsFresh"],
    ["two updates share a place", "idIn(last.key, prefix) + 1 : 1", "1 : 1"],
  ]),
  ...breaksIn("limit-order/call.ts", [
    ["a forged hook may spend any asset", "this.payment.requireAuthorityOver(asset.info);", ""],
    [
      "a cancel refunds the whole offer",
      "this.payouts.credit(order.owner, order.offered(order.offerLeft));",
      "this.payouts.credit(order.owner, order.offered(order.price.offer));",
    ],
    [
      "a refund goes to the caller",
      "credit(order.owner, order.offered(",
      "credit(this.sender, order.offered(",
    ],
    [
      "a maker's failure fails the taker",
      "this.payouts.credit(order.owner, proceeds)",
      "this.payouts.deliver(order.owner, proceeds)",
    ],
    ["a batch has no cap on fills", "this.stepsLeft -= matching.stepsTaken;", ""],
  ]),
  ...breaksIn("limit-order/payouts.ts", [
    ["a held refund is sent as well", "balance.credit = ZERO;", ""],
    ["a payout wraps past 128 bits", "if (!sumFits(balance.credit, asset.amount))", "if (false)"],
    ["an uncovered charge passes", "if (!balance.debt.isZero())", "if (false)"],
    ["zero is sent", "if (balance.credit.isZero()) continue;", ""],
    ["payouts are netted across accounts", "balance.account.equals(account) && ", ""],
    ["a failed payout is forgotten", "addClaim(account, asset);", ""],
    ["a token may burn all gas", "u64 = 300_000", "u64 = 300_000_000"],
  ]),
  ...breaksIn("limit-order/claims.ts", [
    ["a claim can be taken twice", "else held.rest = ZERO;", ""],
    ["a second claim replaces the first", "held.rest += asset.amount", "held.rest = asset.amount"],
    ["a claim wraps past 128 bits", "held.fullPayouts++;", ""],
  ]),
  ...breaksIn("limit-order/order.ts", [
    ["matching fills expired orders", "!this.expiry.hasPassed(now) && ", ""],
  ]),
  ...breaksIn("cosmwasm/expiry.ts", [
    ["an order lives one block too long", ">= this.moment", "> this.moment"],
  ]),
  ...breaksIn("cosmwasm/payment.ts", [
    ["extra coins pass", "assets.length == 1 &&", "assets.length >= 1 &&"],
    ["a hook may bring coins", "    this.requireNothing();\n", ""],
  ]),
  ...breaksIn("cosmwasm/json-value.ts", [["nested unknown fields pass", "child.refuseUnreadBelow();", "{}"]]),
  ...breaksIn("cosmwasm/version.ts", [["any format is migrated", "found != format", "false"]]),
];
