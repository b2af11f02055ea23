// The swap lock's hash, for jest to call through @assemblyscript/loader.
import { Region } from "../../../assembly/cosmwasm/region";
import { hexText } from "../../../assembly/swap-lock/hex";
import { sha256 } from "../../../assembly/swap-lock/sha256";

export function digest(buffer: ArrayBuffer): string {
  const message = Region.reserve(buffer.byteLength);
  message.length = buffer.byteLength;
  // Padding that relied on zeros behind the message would show.
  memory.fill(message.offset, 0xff, message.length + 8);
  memory.copy(message.offset, changetype<usize>(buffer), message.length);
  return hexText(sha256(message));
}
