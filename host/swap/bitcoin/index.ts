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
  const key =
    "address" in holder ? undefined : await bitcoinKeyOf(holder.mnemonic, settings.bitcoin, settings.hd_path);
  const address = "address" in holder ? holder.address : key!.address;
  const spares = (settings.spare_nodes ?? []).map(({ node, cookie_file, user, password_file }) =>
    accountOf({ ...settings, node, cookie_file, user, password_file }, address, key),
  );
  return new BitcoinPurse(accountOf(settings, address, key), spares);
}
