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
    ["a price key keeps 18 digits", "bswap(mantissa.lo)", "bswap(mantissa.lo - (mantissa.lo % 10))"],
    ["a price key is little-endian", "bswap(mantissa.lo)", "mantissa.lo"],
  ]),
  ...breaksIn("limit-order/making.ts", [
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
    ["a remainder rests below the minimum offer", " && left >= book.minOffer", ""],
    ["a remainder rests below the minimum ask", " && remainder.ask >= book.minAsk", ""],
    ["fill_or_kill ignores its ask", "taking.received.amount >= limit.ask && ", ""],
    ["fill_or_kill ignores its offer", " && !limit.earnsOneUnit(taking.unspent.amount)", ""],
    [
      "a resting order is not charged",
      "call.payouts.charge(call.sender, new Asset(book.offer, size.offer));",
      "",
    ],
    ["cancel_all cancels everyone's orders", "listOrders(call.sender,", "listOrders(null,"],
    [
      "a failed claim is swallowed",
      "call.payouts.deliver(recipient, held)",
      "call.payouts.credit(recipient, held)",
    ],
  ]),
  ...breaksIn("limit-order/taking.ts", [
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
    ["an uncovered charge passes", "if (!balance.debt.isZero())", "if (false)"],
    ["zero is sent", "if (balance.credit.isZero()) continue;", ""],
    ["payouts are netted across accounts", "balance.account.equals(account) && ", ""],
    ["a failed payout is forgotten", "addClaim(account, asset);", ""],
    ["a token may burn all gas", "u64 = 300_000", "u64 = 300_000_000"],
  ]),
  ...breaksIn("limit-order/claims.ts", [
    ["a claim can be taken twice", "removeEntry(key);", ""],
    ["a second claim replaces the first", "checkedSum(heldAt(key), asset.amount)", "asset.amount"],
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
  ...breaksIn("cosmwasm/json-value.ts", [
    ["nested unknown fields pass", "if (child.firstChild) child.refuseUnreadBelow();", ""],
  ]),
  ...breaksIn("cosmwasm/version.ts", [["any format is migrated", "found != format", "false"]]),
];
