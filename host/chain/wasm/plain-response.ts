import type { Bytes } from "../../vm/bytes";
import type { Attribute } from "../types";
import type { Response } from "./response";

const [START, END] = ['{"ok":{"messages":[],"attributes":[', '],"events":[],"data":null}}'];
const [BEFORE_KEY, BEFORE_VALUE, AFTER_VALUE] = ['{"key":"', '","value":"', '"},'];

/** Printable ASCII that needs no escape. */
const TEXT = String.raw`[ !#-[\]-~]*`;
const ATTRIBUTE = String.raw`\{"key":"${TEXT}","value":"${TEXT}"\}`;
const literally = (text: string): string => text.replace(/[[\]{}]/g, "\\$&");
const PLAIN = new RegExp(`^${literally(START)}(?:${ATTRIBUTE}(?:,${ATTRIBUTE})*)?${literally(END)}$`);

/** The keys and values are slices, which keep the whole result alive. */
const MAX_BYTES = 2_048;

/**
 * Reads the commonest result, one with nothing but attributes as cosmwasm-std writes it, several times as fast as
 * `JSON.parse` and `readResponse` do. Gives undefined for any other.
 */
export function readPlainResponse(json: Bytes): Response | undefined {
  if (json.length > MAX_BYTES || !PLAIN.test(json)) return undefined;
  const attributes: Attribute[] = [];
  let attributeBytes = 0;
  for (let position = START.length; position < json.length - END.length;) {
    const keyStart = position + BEFORE_KEY.length;
    const keyEnd = json.indexOf('"', keyStart);
    const valueStart = keyEnd + BEFORE_VALUE.length;
    const valueEnd = json.indexOf('"', valueStart);
    attributes.push({ key: json.slice(keyStart, keyEnd), value: json.slice(valueStart, valueEnd) });
    attributeBytes += keyEnd - keyStart + valueEnd - valueStart;
    position = valueEnd + AFTER_VALUE.length;
  }
  return { messages: [], attributes, attributeBytes, events: [], data: undefined };
}
