// Every refusal that is about orders. Those about JSON, addresses and attached funds are in cosmwasm/.
// An optional operation of a batch is skipped on a setback, and fails the batch on any other refusal.
import { Address } from "../cosmwasm/address";
import { Amount, amountText, integerText } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { Expiry } from "../cosmwasm/expiry";
import { refuse, refuseAsSetback, shown } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import { Price } from "./price";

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
  refuseAsSetback("order not found: no open order has the id " + integerText(id));
}

export function zeroAmount(field: string): void {
  refuse("zero amount: " + field + " must be above 0");
}

export function sameAsset(asset: AssetInfo): void {
  refuse("same asset on both sides: " + kindAndName(asset));
}

export function belowMinimum(given: Asset, minimum: Asset): void {
  refuseAsSetback("order too small: " + given.text + " is below the minimum of " + minimum.text);
}

export function repeatedMinimum(asset: AssetInfo): void {
  refuse("repeated minimum: " + kindAndName(asset) + " is listed twice");
}

export function expiryPassed(expiry: Expiry): void {
  refuseAsSetback("expiry has passed: " + expiry.text + " is not in the future");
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
  refuseAsSetback("post_only order would trade: its price meets the best order on the other side");
}

export function tooManyToClear(steps: i32): void {
  refuseAsSetback(
    "max_fills reached: more than " +
      integerText(steps) +
      " unfillable orders stand before the best price; clear them with match_orders",
  );
}

export function tooManyToPass(steps: i32): void {
  refuse("max_fills reached: the first " + integerText(steps) + " orders cannot cross without rounding");
}

export function notFilled(spent: Asset, received: Asset, atMaxFills: bool, stopped: string | null): void {
  const bound = atMaxFills ? " within max_fills" : stopped ? ", stopped by " + stopped : "";
  refuseAsSetback(
    "fill_or_kill order not filled: the book gives " + received.text + " for " + spent.text + bound,
  );
}

export function selfTrade(id: u64): void {
  refuseAsSetback("self-trade refused: it would fill the sender's own " + order(id));
}

export function orderChanged(id: u64, left: Asset, expected: Asset): void {
  refuseAsSetback(
    "order changed: " + order(id) + " has " + left.text + " left, " + expected.text + " expected",
  );
}

export function clientIdInUse(name: Region, id: u64): void {
  refuseAsSetback("client_id in use: " + order(id) + " has " + shown(name.toText()));
}

export function clientIdNotFound(name: Region, offer: AssetInfo | null): void {
  const kind = offer ? " that offers " + offer.name : "";
  refuseAsSetback("order not found: no open order" + kind + " has the client_id " + shown(name.toText()));
}

export function ambiguousClientId(name: Region): void {
  refuse(
    "ambiguous client_id: several tokens' hooks used " + shown(name.toText()) + "; give offer_asset_info",
  );
}

export function baseRequired(id: u64): void {
  refuse("base required: " + order(id) + " has totals; give both base and price");
}

export function wrongBase(id: u64, given: AssetInfo): void {
  refuse("invalid asset given: " + kindAndName(given) + " is not the base of " + order(id));
}

export function totalTooLarge(quantity: Amount, price: Price): void {
  refuse("amount overflow: " + amountText(quantity) + " times " + price.exactText + " exceeds 128 bits");
}

export function priceRaised(id: u64, price: Price, lowest: Price): void {
  refuse(
    "min_receive required: " +
      order(id) +
      " asks " +
      price.text +
      " a unit, more than 5% above its lowest price of " +
      lowest.text,
  );
}

export function belowMinSurplus(surplus: Asset, least: Asset): void {
  refuse("min_surplus not met: " + surplus.text + " would be left over, " + least.text + " required");
}

export function nothingToDeposit(): void {
  refuse("nothing to deposit: no funds were sent");
}

export function nothingToMatch(): void {
  refuse("nothing to match: the best orders do not overlap by a whole unit, and none needs closing");
}

export function nothingToClaim(owner: Address, asset: AssetInfo): void {
  refuse("nothing to claim: none of " + kindAndName(asset) + " is held for " + owner.text);
}

export function insufficientFunds(missing: Asset, ofBalance: bool): void {
  const source = ofBalance ? "the sender's balance holds" : "it sent and freed";
  refuse("insufficient funds: the call needs " + missing.text + " more than " + source);
}

export function unusedFunds(sent: Asset): void {
  refuse("unexpected funds: " + sent.text + " sent, but no order or trade of the call is paid with that");
}
