// Who got what a swap bought. Its event does not name a `to`, so the book's payouts have to tell.
import { type Asset, readAssetText, sameAsset, withAmount } from "./asset";
import type { Attributes } from "./events";

export interface Payout {
  readonly to: string;
  readonly asset: Asset;
}

/** What an event says that the book sent: coins, a CW20 token, or a rise of a balance, as for a payout that is held. */
export function payoutsIn(type: string, attributes: Attributes, book: string): Payout[] {
  const { _contract_address: source, action, sender, recipient, from, to, owner, amount = "" } = attributes;
  if (type === "transfer" && sender === book && recipient) {
    return Array.from(amount.matchAll(/(\d+)([^,]+)/g), ([, units, denom]) => ({
      to: recipient,
      asset: withAmount({ denom }, BigInt(units)),
    }));
  }
  if (type === "wasm" && action === "transfer" && from === book && to && /^\d{1,39}$/.test(amount))
    return [{ to, asset: withAmount({ token: source! }, BigInt(amount)) }];
  if (type === "wasm-credit" && source === book)
    return [{ to: owner!, asset: readAssetText(attributes.asset!, book) }];
  return [];
}

/** Who got what a swap `received`, unless that is its sender. Makers get that asset too, but only as a refund. */
export function recipientOf(
  received: Asset,
  refunds: readonly Payout[],
  payouts: readonly Payout[],
  sender: string,
): string | undefined {
  const totalTo = (address: string, list: readonly Payout[]): bigint =>
    list.reduce(
      (sum, { to, asset }) => (to === address && sameAsset(asset, received) ? sum + asset.amount : sum),
      0n,
    );
  return payouts.find(
    ({ to }) => to !== sender && totalTo(to, payouts) - totalTo(to, refunds) === received.amount,
  )?.to;
}
