import type { Purse } from "../leg";
import { accountOf } from "./account";
import { bitcoinKeyOf } from "./key";
import { BitcoinPurse } from "./purse";
import type { BitcoinSettings } from "./settings";

export { keyHashOf } from "./address";
export { bitcoinAddressOf } from "./key";

/** It asks no node yet. With only an address it can inspect, but not send. */
export async function openBitcoinPurse(
  settings: BitcoinSettings,
  holder: { mnemonic: string } | { address: string },
): Promise<Purse> {
  if ("address" in holder) return new BitcoinPurse(accountOf(settings, holder.address));
  const key = await bitcoinKeyOf(holder.mnemonic, settings.bitcoin, settings.hd_path);
  return new BitcoinPurse(accountOf(settings, key.address, key));
}
