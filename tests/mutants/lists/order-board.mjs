const edit = (name, file, from, to) => ({ name, file: `order-board/${file}.ts`, from, to });

export default [
  edit("place needs no deposit", "execute", "payment.requireExactly(Market.load().deposit);", ""),
  edit("the sender may be the refund address", "execute", "order.owner.equals(payment.sender)", "false"),
  edit("an owner may have two orders", "execute", "if (findOrder(order.owner))", "if (false)"),
  edit(
    "take pays without an order",
    "execute",
    "if (!removeOrder(owner)) return errors.orderNotFound(owner);",
    "removeOrder(owner);",
  ),
  edit("take keeps attached funds", "execute", "payment.requireNothing();", ""),
  edit("take does not count as an event", "execute", "integerText(nextSequence(now))", "integerText(3)"),
  edit("take leaves the book entry behind", "order", "removeEntry(key);", ""),
  edit("take leaves the owner entry behind", "order", "removeEntry(ownerKey(owner));", ""),
  edit("bids sort lowest first", "order", "isBuy ? u64.MAX_VALUE : 0", "0"),
  edit(
    "a 19th fraction digit passes",
    "decimal",
    "fractionDigits > FRACTION_DIGITS",
    "fractionDigits > FRACTION_DIGITS + 1",
  ),
  edit("a 21st whole digit passes", "decimal", "MAX_WHOLE_DIGITS = 20", "MAX_WHOLE_DIGITS = 21"),
  edit("a zero price passes", "messages", "value && !value.isZero()", "value"),
  edit("a contact may end in a space", "messages", " && text.at(text.length - 1) != SPACE", ""),
  edit("the last event's height is not kept", "market", ".integer(now.height)", ".integer(0)"),
];
