// Every refusal that is about orders. Those about JSON, addresses and attached funds are in cosmwasm/.
import { Address } from "../cosmwasm/address";
import { integerText } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { Expiry } from "../cosmwasm/expiry";
import { refuse } from "../cosmwasm/refusal";

function order(id: u64): string {
  return "order " + integerText(id);
}

function kindAndName(asset: AssetInfo): string {
  return (asset.token ? "the token " : "the coin ") + asset.name;
}

// These four begin with Mirror's phrases.

export function unauthorized(id: u64, sender: Address): void {
  refuse("unauthorized: " + order(id) + " does not belong to " + sender.text);
}

export function wrongAsset(id: u64, asked: AssetInfo, given: AssetInfo): void {
  refuse(
    "invalid asset given: " + order(id) + " asks for " + kindAndName(asked) + ", not " + kindAndName(given),
  );
}

export function overfill(id: u64, left: Asset, given: Asset): void {
  refuse(
    "insufficient order amount left: " + order(id) + " asks " + left.text + " more, " + given.text + " given",
  );
}

export function tokenWithoutHook(asset: AssetInfo): void {
  refuse("must provide native token: " + kindAndName(asset) + " has to come by its own send, with a hook");
}

export function orderNotFound(id: u64): void {
  refuse("order not found: no open order has the id " + integerText(id));
}

export function zeroAmount(field: string): void {
  refuse("zero amount: " + field + " must be above 0");
}

export function sameAsset(asset: AssetInfo): void {
  refuse("same asset on both sides: " + kindAndName(asset));
}

export function belowMinimum(given: Asset, minimum: Asset): void {
  refuse("order too small: " + given.text + " is below the minimum of " + minimum.text);
}

export function repeatedMinimum(asset: AssetInfo): void {
  refuse("repeated minimum: " + kindAndName(asset) + " is listed twice");
}

export function expiryPassed(expiry: Expiry): void {
  refuse("expiry has passed: " + expiry.text + " is not in the future");
}

export function orderExpired(id: u64, expiry: Expiry): void {
  refuse("order expired: " + order(id) + " ran out at " + expiry.text);
}

export function orderNotExpired(id: u64, expiry: Expiry): void {
  refuse("order not expired: the expiry of " + order(id) + " is " + expiry.text);
}

export function fillBuysNothing(id: u64, given: Asset, least: Asset): void {
  refuse("fill buys nothing: " + given.text + " given, one unit of " + order(id) + " costs " + least.text);
}

export function belowMinReceive(received: Asset, least: Asset): void {
  refuse("min_receive not met: " + received.text + " would be received, " + least.text + " required");
}

export function wouldTrade(): void {
  refuse("post_only order would trade: its price meets the best order on the other side");
}

export function tooManyToClear(steps: i32): void {
  refuse(
    "max_fills reached: more than " +
      integerText(steps) +
      " unfillable orders stand before the best price; clear them with match_orders",
  );
}

export function notFilled(spent: Asset, received: Asset, stoppedEarly: bool): void {
  const bound = stoppedEarly ? " within max_fills" : "";
  refuse("fill_or_kill order not filled: the book gives " + received.text + " for " + spent.text + bound);
}

export function nothingToMatch(): void {
  refuse("nothing to match: the best orders do not overlap, and none needs closing");
}

export function nothingToClaim(owner: Address, asset: AssetInfo): void {
  refuse("nothing to claim: none of " + kindAndName(asset) + " is held for " + owner.text);
}

export function insufficientFunds(missing: Asset): void {
  refuse("insufficient funds: the call needs " + missing.text + " more than it sent and freed");
}

export function unusedFunds(sent: Asset): void {
  refuse(
    "unexpected funds: " +
      sent.text +
      " sent, but no order that the batch places or updates offers that asset",
  );
}
