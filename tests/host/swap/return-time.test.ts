import { returnText } from "../../../host/swap/return-time";
import { DEFAULT_TIMING } from "../../../host/swap/rules/timing";

const at = (hour) => BigInt(Date.UTC(2030, 0, 1, hour)) * 1_000_000n;
const leg = (lockBy, deadline) => ({
  lock_contract: "wasm1lock",
  lock_before: String(at(lockBy)),
  deadline: String(at(deadline)),
});
const terms = { taker: leg(1, 8), maker: leg(2, 4) };
const absent = { state: "absent", isFinal: true };

test.each([
  ["maker", "holding", 0, "by 02, or there is no trade"],
  ["maker", "locking", 0, "by 02 to trade, and in any case by 04, or the swap can be lost"],
  ["maker", "locking", 3, "by 04, or the swap can be lost"],
  ["maker", "locking", 4, "at once, or the swap can be lost"],
  ["taker", "locking", 0, "by 01 to trade, and if your lock has landed meanwhile, after 08 for the refund"],
  [
    "taker",
    "locking",
    2,
    "after 01 to end the swap, and if your lock has landed meanwhile, after 08 for the refund",
  ],
])("a %s that is %s and has not seen its lock at hour %i is to come back %s", (role, stage, hour, text) => {
  const known = { timing: DEFAULT_TIMING, now: at(hour), locks: { [role]: absent } };
  expect(returnText({ role, stage, terms }, known).replace(/2030-01-01T(\d\d):00:00Z/g, "$1")).toBe(text);
});

test("a maker that has been paid is not alarmed, whatever its record says", () => {
  const redeemed = { state: "redeemed", isFinal: true };
  const known = { timing: DEFAULT_TIMING, now: at(3), locks: { maker: redeemed, taker: redeemed } };
  expect(returnText({ role: "maker", stage: "locking", terms }, known)).toBe("to take the deposit back");
});
