import fc from "fast-check";
import { anyAmount, damaged, runs } from "../../support/random";
import { amountOf, bytesOf, textOf } from "../library";

const anyInteger = anyAmount.map((value) => value % 2n ** 64n);

test("stored integers read back, sort as numbers, and none is the start of another", () => {
  const check = (a, b) => {
    const [first, second] = [bytesOf("encodeInteger", a), bytesOf("encodeInteger", b)];
    expect(amountOf("decodeInteger", first)).toBe(a);
    const shared = Math.min(first.length, second.length);
    expect(Buffer.compare(first.subarray(0, shared), second.subarray(0, shared))).toBe(
      Math.sign(Number(a - b)),
    );
  };
  fc.assert(fc.property(anyInteger, anyInteger, check), runs(3000));
});

test.each([
  [0n, "00"],
  [127n, "7f"],
  [128n, "8080"],
  [16384n, "c04000"],
  [2n ** 56n - 1n, "feffffffffffffff"],
  [2n ** 56n, "ff0100000000000000"],
])("the integer %s is stored as %s", (value, hex) => {
  expect(bytesOf("encodeInteger", value).toString("hex")).toBe(hex);
});

test("stored amounts read back", () => {
  fc.assert(
    fc.property(anyAmount, (value) => expect(amountOf("storedAmount", value)).toBe(value)),
    runs(3000),
  );
});

test("any text is written as ASCII JSON that reads back", () => {
  const check = (units) => {
    const text = String.fromCharCode(...units);
    expect(textOf("quoted", text)).toMatch(/^[ -~]*$/);
    expect(JSON.parse(textOf("quoted", text))).toBe(text);
  };
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.nat(127), fc.nat(0xffff)), { maxLength: 40 }), check),
    runs(2000),
  );
});

describe("base64", () => {
  const anyBytes = fc.uint8Array({ maxLength: 50 }).map((bytes) => Buffer.from(bytes));

  test("is written as Node writes it, and read with or without padding", () => {
    const check = (bytes) => {
      const text = bytes.toString("base64");
      expect(textOf("toBase64", bytes)).toBe(text);
      expect(bytesOf("fromBase64", Buffer.from(text))).toEqual(bytes);
      expect(bytesOf("fromBase64", Buffer.from(text.replaceAll("=", "")))).toEqual(bytes);
    };
    fc.assert(fc.property(anyBytes, check), runs(2000));
  });

  test("is refused unless it is the one spelling of its bytes", () => {
    const text = damaged(
      anyBytes.map((bytes) => Buffer.from(bytes.toString("base64"))),
      Buffer.from("=AB+/-_ \n@[`{:"),
    );
    const check = (input) => {
      const spelling = input.toString("latin1");
      const bytes = Buffer.from(spelling, "base64");
      const isExact = [bytes.toString("base64"), bytes.toString("base64").replaceAll("=", "")].includes(
        spelling,
      );
      expect(bytesOf("fromBase64", input)).toEqual(isExact ? bytes : null);
    };
    fc.assert(fc.property(text, check), runs(5000));
  });
});
