import { ByteWriter } from "./byte-writer";
import { parseJson } from "./json-parser";
import { refuse } from "./refusal";
import { Region } from "./region";

/** Inside a JSON string these quotes would be escaped, so only the real field can match. */
const PAYLOAD_FIELD = '"payload":';

/**
 * The payload of a reply. The chain writes it last, and this reads from there on: before it stands the failed
 * contract's own error, which can be made to cost more gas to parse than the failed call was allowed.
 */
export function replyPayload(reply: Region): Region {
  for (let start = reply.length - PAYLOAD_FIELD.length; start > 0; start--) {
    if (
      reply.at(start + 1) != 0x70 ||
      !reply.slice(start, start + PAYLOAD_FIELD.length).spells(PAYLOAD_FIELD)
    )
      continue;
    const tail = new ByteWriter().ascii("{").bytes(reply.slice(start, reply.length));
    return parseJson(tail.finish()).field("payload").binary();
  }
  refuse("invalid reply: it has no payload");
  return reply;
}
