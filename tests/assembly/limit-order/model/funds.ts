// The money of one call in the model. The call supplies its `state`, `sender`, `funds` and `hookOf`.
import { most } from "./order";

export class Refusal extends Error {}

export function need(condition, phrase) {
  if (!condition) throw new Refusal(phrase);
}

/** The bank or the token fails the transaction in its own words. */
const UNDELIVERABLE = "is not allowed to receive funds|refused: |out of gas|no such contract";

const isToken = (asset) => !asset.startsWith("u");

export class Funds {
  /** By "account asset", like the balances, which may be below zero until the call ends. */
  owed = {};
  mustArrive = new Set();
  charged = new Set();

  /** An operation of a batch has no `funds` of its own. */
  admit({ funds, useBalance }, asset, exactly) {
    if (!funds || this.isRich) return;
    if (useBalance) return this.depositFunds();
    need(this.hookOf || !isToken(asset), "must provide native token");
    if (exactly) this.needExactly(asset, exactly);
  }

  needExactly(asset, amount) {
    need(this.funds[asset] === amount && Object.keys(this.funds).length === 1, " needed, ");
  }

  depositFunds() {
    this.fundsAreDeposited = true;
    for (const [asset, amount] of Object.entries(this.funds)) {
      this.pay(this.sender, false, asset, -amount);
      this.pay(this.sender, true, asset, amount);
    }
  }

  purses(isBalance) {
    return isBalance ? this.state.balances : this.owed;
  }

  available(isBalance, asset) {
    return this.isRich ? 2n ** 128n - 1n : most(0n, this.purses(isBalance)[`${this.sender} ${asset}`] ?? 0n);
  }

  pay(account, isBalance, asset, amount) {
    const [purses, key] = [this.purses(isBalance), `${account} ${asset}`];
    purses[key] = (purses[key] ?? 0n) + amount;
    if (purses[key] === 0n) delete purses[key];
  }

  deliver(account, isBalance, asset, amount) {
    this.pay(account, isBalance, asset, amount);
    if (amount > 0n && !isBalance) this.mustArrive.add(`${account} ${asset}`);
  }

  charge(isBalance, asset, amount) {
    this.needAuthority(asset);
    this.pay(this.sender, isBalance, asset, -amount);
    this.charged.add(`${Boolean(isBalance)} ${asset}`);
  }

  needAuthority(asset) {
    need(!this.hookOf || this.hookOf === asset, "unauthorized: a hook");
  }

  needCovered() {
    const amounts = [...Object.values(this.owed), ...Object.values(this.state.balances)];
    need(
      amounts.every((amount) => amount >= 0n),
      "insufficient funds",
    );
  }

  payOut(canBePaid) {
    for (const asset of this.allowsUnusedFunds ? [] : Object.keys(this.funds))
      need(this.charged.has(`${Boolean(this.fundsAreDeposited)} ${asset}`), "unexpected funds");
    this.needCovered();
    const payouts = [];
    for (const [key, amount] of Object.entries(this.owed)) {
      const [account, asset] = key.split(" ");
      if (canBePaid(account, asset)) payouts.push({ account, asset, amount });
      else {
        need(!this.mustArrive.has(key), UNDELIVERABLE);
        this.pay(account, true, asset, amount);
      }
    }
    return payouts;
  }
}
