import type { Purse } from "../leg";
import type { BitcoinSettings } from "./settings";

export { keyHashOf } from "./address";
export { bitcoinAddressOf } from "./key";

/** It asks no node yet. With only an address it can inspect, but not send. */
export async function openBitcoinPurse(
  settings: BitcoinSettings,
  key: { mnemonic: string } | { address: string },
): Promise<Purse> {
  throw new Error(`a purse on ${settings.bitcoin} from its ${Object.keys(key)[0]} is not supported yet`);
}
