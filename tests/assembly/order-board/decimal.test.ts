import fc from "fast-check";
import { damaged, runs } from "../../support/random";
import { newBoard, reported } from "./board";

const REFUSAL = "must be a decimal above 0 with at most 20 digits before the point and 18 after it";

let board, empty;
beforeAll(async () => {
  board = await newBoard();
  empty = await board.chain.snapshot();
});

/** The shortest spelling, or null if the board must refuse the text. */
function expected(text) {
  const match = /^([0-9]{1,20})(?:\.([0-9]{1,18}))?$/.exec(text);
  if (!match || !/[1-9]/.test(text)) return null;
  const fraction = (match[2] ?? "").replace(/0+$/, "");
  return BigInt(match[1]) + (fraction && `.${fraction}`);
}

async function check(text, shortest, field = "price", order_type = "sell") {
  await board.chain.restore(empty);
  const placed = board.place("maker", { [field]: text, order_type });
  if (shortest === null) return expect(placed).rejects.toThrow(`place.${field} ${REFUSAL}`);
  expect(reported(await placed)[field]).toBe(shortest);
  expect((await board.order("maker"))[field]).toBe(shortest);
}

const LARGEST = `${"9".repeat(20)}.${"9".repeat(18)}`;

test.each([
  ["5.0", "5"],
  ["100", "100"],
  ["007.50", "7.5"],
  ["0.000051000", "0.000051"],
  ["0.000000000000000001", "0.000000000000000001"],
  [LARGEST, LARGEST],
  ...[`9${LARGEST}`, `${LARGEST}9`, `1${"0".repeat(20)}`, `0.${"0".repeat(18)}1`].map((text) => [text, null]),
  ...["", ".", "0", "0.0", ".5", "5.", "1.2.3", "-1", "+1", "1e3", "1,5", " 1", "٣"].map((text) => [
    text,
    null,
  ]),
])("%j reads as %j", async (text, shortest) => {
  await check(text, shortest, "price");
  await check(text, shortest, "quantity");
});

test("random and damaged decimals are read exactly or refused", async () => {
  const valid = fc.stringMatching(/^[0-9]{1,21}(\.[0-9]{1,19})?$/, { size: "large" });
  const broken = damaged(valid.map(Buffer.from), Buffer.from("0.9-e ")).map(String);
  const where = [fc.constantFrom("price", "quantity"), fc.constantFrom("sell", "buy")];
  await fc.assert(
    fc.asyncProperty(fc.oneof(valid, broken), ...where, (text, field, side) =>
      check(text, expected(text), field, side),
    ),
    runs(400),
  );
});
