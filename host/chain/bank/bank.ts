import {
  chargeModuleRead,
  createAccount,
  createModuleAccount,
  findAccount,
  keyBytes,
  moduleAt,
  readAccount,
} from "./accounts";
import { formatCoins, MAX_AMOUNT } from "./coins";
import { type Context, emit } from "../tx/context";
import type { Holding } from "../tx/messages";
import { fail } from "../errors";
import { KEY } from "../store/keys";
import { entries } from "../store/store";
import type { Coin } from "../types";

const BANK_PARAMS_BYTES = 2;

const balanceKeyBytes = (context: Context, address: string, denom: string): number =>
  keyBytes(context, address) + 1 + denom.length;

export function getBalance(context: Context, address: string, denom: string): bigint {
  const stored = context.store.get(KEY.balance(address, denom)) ?? "";
  context.gas.read(balanceKeyBytes(context, address, denom), stored.length);
  return BigInt(stored);
}

export function getAllBalances(context: Context, address: string): Coin[] {
  const prefix = KEY.balance(address, "");
  const coins = Array.from(entries(context.store, prefix), ({ key, value }) => ({
    denom: key.slice(prefix.length),
    amount: value,
  }));
  if (coins.length === 0) context.gas.step(0, 0);
  for (const { denom, amount } of [...coins.slice(0, 1), ...coins]) {
    context.gas.step(balanceKeyBytes(context, address, denom), amount.length);
  }
  return coins;
}

/** The SDK keeps an index by denom beside each balance. */
function setBalance(context: Context, address: string, denom: string, amount: bigint): void {
  const { gas, store } = context;
  if (amount === 0n) {
    gas.delete();
    gas.delete();
    return store.delete(KEY.balance(address, denom));
  }
  const stored = String(amount);
  const size = balanceKeyBytes(context, address, denom);
  gas.write(size + 1, 0);
  gas.write(size, stored.length);
  store.set(KEY.balance(address, denom), stored);
}

export function getSupply({ gas, store }: Context, denom: string): bigint {
  const stored = store.get(KEY.supply(denom)) ?? "";
  gas.read(1 + denom.length, stored.length);
  return BigInt(stored);
}

function changeSupply(context: Context, denom: string, change: bigint): void {
  const supply = getSupply(context, denom) + change;
  if (supply > MAX_AMOUNT) throw fail.invalidCoins(`a supply of ${supply}${denom} does not fit in 256 bits`);
  if (supply === 0n) {
    context.gas.delete();
    return context.store.delete(KEY.supply(denom));
  }
  context.gas.write(1 + denom.length, String(supply).length);
  context.store.set(KEY.supply(denom), String(supply));
}

function debit(context: Context, spender: string, coins: readonly Coin[]): void {
  // The SDK looks for coins that are still vesting.
  const module = moduleAt(context.addresses, spender);
  if (module) chargeModuleRead(context, module);
  else readAccount(context, spender);
  for (const { denom, amount } of coins) {
    const balance = getBalance(context, spender, denom);
    if (balance < BigInt(amount)) {
      throw fail.insufficientFunds(`spendable balance ${balance}${denom} is smaller than ${amount}${denom}`);
    }
    setBalance(context, spender, denom, balance - BigInt(amount));
  }
  emit(context, "coin_spent", { spender, amount: formatCoins(coins) });
}

function addCoins(context: Context, receiver: string, coins: readonly Coin[]): void {
  for (const { denom, amount } of coins) {
    setBalance(context, receiver, denom, getBalance(context, receiver, denom) + BigInt(amount));
  }
  emit(context, "coin_received", { receiver, amount: formatCoins(coins) });
}

function ensureAccount(context: Context, address: string): void {
  context.gas.has();
  if (!moduleAt(context.addresses, address) && !findAccount(context, address))
    createAccount(context, address);
}

function credit(context: Context, receiver: string, coins: readonly Coin[]): void {
  addCoins(context, receiver, coins);
  ensureAccount(context, receiver);
}

export function move(context: Context, sender: string, recipient: string, coins: readonly Coin[]): void {
  debit(context, sender, coins);
  credit(context, recipient, coins);
  emit(context, "transfer", { recipient, sender, amount: formatCoins(coins) });
}

export const chargeParamsRead = ({ gas }: Context): void => gas.read(1, BANK_PARAMS_BYTES);

/** The SDK looks whether sending each denom is switched off. */
function chargeSendCheck(context: Context, coins: readonly Coin[]): void {
  chargeParamsRead(context);
  coins.forEach(() => context.gas.has());
}

/** `spelling` is the recipient as the message has it. */
export function unblocked(context: Context, spelling: string): string {
  const recipient = spelling.toLowerCase();
  const module = moduleAt(context.addresses, recipient);
  if ((module && module !== "gov") || context.store.get(KEY.blocked(recipient)) !== undefined) {
    throw fail.unauthorized(`${spelling} is not allowed to receive funds`);
  }
  return recipient;
}

export function send(context: Context, sender: string, recipient: string, coins: readonly Coin[]): void {
  chargeSendCheck(context, coins);
  move(context, sender, unblocked(context, recipient), coins);
}

export function sendToMany(
  context: Context,
  sender: string,
  total: readonly Coin[],
  outputs: readonly Holding[],
): void {
  chargeSendCheck(context, total);
  const recipients = outputs.map(({ address }) => unblocked(context, address));
  for (const recipient of recipients) ensureAccount(context, recipient);
  debit(context, sender, total);
  outputs.forEach(({ address, coins }, index) => {
    addCoins(context, recipients[index], coins);
    emit(context, "transfer", { recipient: address, sender, amount: formatCoins(coins) });
  });
}

export function collectFee(context: Context, payer: string, fee: readonly Coin[]): void {
  chargeModuleRead(context, "fee_collector");
  move(context, payer, context.addresses.ofModule("fee_collector"), fee);
}

export function burn(context: Context, owner: string, coins: readonly Coin[]): void {
  const burner = context.addresses.ofModule("wasm");
  // wasmd makes its own account at the first burn.
  if (findAccount(context, burner)) chargeModuleRead(context, "wasm");
  else createModuleAccount(context, "wasm");
  move(context, owner, burner, coins);
  chargeModuleRead(context, "wasm");
  destroy(context, burner, coins);
}

export function destroy(context: Context, burner: string, coins: readonly Coin[]): void {
  debit(context, burner, coins);
  for (const { denom, amount } of coins) changeSupply(context, denom, -BigInt(amount));
  emit(context, "burn", { burner, amount: formatCoins(coins) });
}

export function mint(context: Context, recipient: string, coins: readonly Coin[]): void {
  for (const { denom, amount } of coins) changeSupply(context, denom, BigInt(amount));
  credit(context, recipient, coins);
}

/** A node empties the fee collector between blocks, so every transaction finds it empty. */
export function distributeFee(context: Context, fee: readonly Coin[]): void {
  move(context, context.addresses.ofModule("fee_collector"), context.addresses.ofModule("distribution"), fee);
}
