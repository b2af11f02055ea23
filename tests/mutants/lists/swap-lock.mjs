const edit = (name, file, from, to) => ({ name, file: `swap-lock/${file}.ts`, from, to });

export default [
  edit(
    "redeem passes at the deadline",
    "execute",
    "now.timeNanos >= lock.deadlineNanos",
    "now.timeNanos > lock.deadlineNanos",
  ),
  edit(
    "refund passes a nanosecond early",
    "execute",
    "now.timeNanos < lock.deadlineNanos",
    "now.timeNanos + 1 < lock.deadlineNanos",
  ),
  edit(
    "the hash's last byte is not compared",
    "execute",
    "!hash.equals(lock.hash)",
    "!hash.slice(0, 31).equals(lock.hash.slice(0, 31))",
  ),
  edit("redeem pays the caller", "execute", "send(lock.recipient,", "send(payment.sender,"),
  edit("refund pays the caller", "execute", "send(lock.sender,", "send(payment.sender,"),
  edit("a refund is not recorded", "execute", "new Outcome(null).save(id);", ""),
  edit("a closed lock pays again", "execute", "if (outcome) errors.lockClosed(id, outcome.text);", ""),
  edit(
    "an id can be used again once closed",
    "execute",
    "if (findLock(id))",
    "if (findLock(id) && !Outcome.find(id))",
  ),
  edit("redeem keeps attached funds", "execute", "payment.requireNothing();", ""),
  edit("the id leaves out the sender", "lock", ".ascii(this.sender.text)", ""),
  edit(
    "lock_before is not enforced",
    "messages",
    "readFutureTime(lockBefore, now);",
    "lockBefore.quotedInteger();",
  ),
  edit("a second coin is swallowed", "messages", "payment.assets.length != 1", "payment.assets.length == 0"),
  edit("a secret may be longer", "hex", "text.length != 2 * byteCount", "text.length < 2 * byteCount"),
  edit(
    "a migration leaves no mark",
    "contract",
    'if (!refused()) writeEntry(migratedKey(), asciiBytes("1"));',
    "",
  ),
  edit("a low hex digit is not checked", "hex", "seen |= high | low;", "seen |= high;"),
];
