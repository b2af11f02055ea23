import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeUserText } from "../../../host/board/user-text";
import { readUserText } from "../../../host/board/user-file";
import { scratch } from "../../support/scratch";

const TEXT = '{\n  "é": "😀"\n}\n';
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${TEXT}`)],
  ["Windows line ends", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["old Mac line ends", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ["UTF-16", utf16(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`)],
  ["big-endian UTF-16", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16 with no mark", utf16(TEXT)],
  ["big-endian UTF-16 with no mark", utf16(TEXT).swap16()],
])("a file with %s reads as a clean one", (_, bytes) => {
  expect(decodeUserText(bytes, "file")).toBe(TEXT);
});

test("a legacy code page is refused at its line", () => {
  expect(() => decodeUserText(Buffer.from('{\r\n"é"', "latin1"), "file")).toThrow(
    "file, line 2: the text is neither",
  );
});

test("a file is read up to its limit, and refused one byte past it", () => {
  const directory = scratch();
  const file = join(directory, "file");
  writeFileSync(file, "12345");
  expect(readUserText(file, 5)).toBe("12345");
  expect(() => readUserText(file, 4)).toThrow("larger than the limit of 4 bytes");
  expect(() => readUserText(directory, 4)).toThrow("it is a directory");
});
