// What a contract is, and which storage format it wrote. Contracts keep their own keys clear of these two.
import { JSON } from "json-as";
import { integerText } from "./amount";
import { ByteReader } from "./byte-reader";
import { asciiBytes, ByteWriter } from "./byte-writer";
import { parseJson } from "./json-parser";
import { refuse, shown } from "./refusal";
import { readEntry, writeEntry } from "./storage";

const CW2_KEY = "contract_info";
const FORMAT_KEY = "format_version";
const RELEASE = "0.2.0";

@json
class Cw2Info {
  contract: string = "";
  version: string = "";
}

export function recordVersion(contractName: string, format: u64): void {
  const info: Cw2Info = { contract: contractName, version: RELEASE };
  writeEntry(asciiBytes(CW2_KEY), asciiBytes(JSON.stringify<Cw2Info>(info)));
  writeEntry(asciiBytes(FORMAT_KEY), new ByteWriter().integer(format).finish());
}

/**
 * For `migrate`: refuses the state of another contract or of a later format, then records this release. The
 * caller must be able to read every earlier format.
 */
export function adoptState(contractName: string, format: u64): void {
  const info = readEntry(asciiBytes(CW2_KEY));
  const storedName = info ? parseJson(info).field("contract").text() : "an unknown contract";
  const storedFormat = readEntry(asciiBytes(FORMAT_KEY));
  const found = storedFormat ? new ByteReader(storedFormat).integer() : 0;
  if (storedName != contractName) {
    refuse("cannot migrate: the state belongs to " + shown(storedName) + ", not to " + contractName);
  } else if (found == 0 || found > format) {
    refuse(
      "cannot migrate: the state has format " +
        integerText(found) +
        ", this code reads " +
        integerText(format),
    );
  } else recordVersion(contractName, format);
}
