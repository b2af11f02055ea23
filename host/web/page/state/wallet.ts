// Who is trading, and what they have.
import { computed, effect, signal, untracked } from "@preact/signals";
import { type Account, type Listed, marketKey, type Setup } from "../../wire";
import { type Extension, EXTENSIONS, signerOf } from "../core/extension";
import { readStored, writeStored } from "../core/stored";
import { Declined, inTradersWords, rethrowFromWallet } from "../core/words";
import type { Trader } from "../signing/trader";
import { refresh, revision, setup } from "./connection";
import { market } from "./market";
import { recall, remember } from "./preferences";
import { ask, live } from "./server";

export type WalletKind = "practice" | keyof typeof EXTENSIONS;

export interface Wallet {
  readonly kind: WalletKind;
  readonly trader: Trader;
}

export const wallet = signal<Wallet | undefined>(undefined);
export const connecting = signal<WalletKind | undefined>(undefined);
export const walletError = signal<string | undefined>(undefined);
export const isWalletOpen = signal(false);
export const address = computed(() => wallet.value?.trader.address);

export const account = live(
  () => address.value && { address: address.value, market: market.value && marketKey(market.value) },
  (query) => ask<Account>("account", query || {}),
  () => revision.value,
);

/** An error in a trader's words, with the amounts of every asset in sight in whole coins. */
export function wordsFor(error: unknown): string {
  const held = account.value.peek()?.holdings.map(({ asset }) => asset) ?? [];
  const shown: Listed[] = Object.values(market.peek() ?? {});
  return inTradersWords(error, [...held, ...shown]);
}

export const extensionOf = (kind: keyof typeof EXTENSIONS): Extension | undefined =>
  (window as unknown as Record<string, Extension | undefined>)[kind];

export async function addPracticeFunds(to: string): Promise<void> {
  await ask("faucet", {}, { address: to });
  refresh();
}

async function openTrader(kind: WalletKind, chain: Setup): Promise<Trader> {
  if ((kind === "practice") === (chain.mode === "node")) throw new Error("that wallet is not for this chain");
  if (!chain.feeCoin) throw new Error("this page can only be looked at: its server was given no gas price");
  const signing = await import("../signing/trader").catch(() => {
    throw new Error("the code for signing could not be loaded. Load the page again");
  });
  const url = `${location.origin}/rpc`;
  if (kind !== "practice") {
    const extension = extensionOf(kind);
    if (!extension) throw new Error(`${EXTENSIONS[kind]} is not installed in this browser`);
    return signing.Trader.connect(
      url,
      chain,
      await signerOf(extension, chain, location.origin).catch(rethrowFromWallet),
    );
  }
  const mnemonic = readStored(localStorage, "practice-mnemonic") ?? signing.newMnemonic();
  writeStored(localStorage, "practice-mnemonic", mnemonic);
  const trader = await signing.Trader.connect(
    url,
    chain,
    await signing.practiceSigner(mnemonic, chain.prefix),
  );
  const { holdings } = await ask<Account>("account", { address: trader.address });
  if (holdings.length === 0) await addPracticeFunds(trader.address);
  return trader;
}

let attempts = 0;

export async function connect(kind: WalletKind): Promise<void> {
  const attempt = ++attempts;
  [wallet.value, walletError.value, connecting.value] = [undefined, undefined, kind];
  try {
    const trader = await openTrader(kind, setup.value!);
    if (attempt !== attempts) return;
    [wallet.value, isWalletOpen.value] = [{ kind, trader }, false];
    remember("wallet", kind);
  } catch (error) {
    if (attempt !== attempts) return;
    walletError.value =
      error instanceof Declined ? "You declined the request in your wallet." : wordsFor(error);
    isWalletOpen.value = true;
    remember("wallet", null);
  }
  connecting.value = undefined;
}

/** The practice key stays, so that connecting again finds the same account. */
export function disconnect(): void {
  attempts++;
  [wallet.value, connecting.value, isWalletOpen.value] = [undefined, undefined, false];
  remember("wallet", null);
}

/** The embedded chain has one wallet, so there is nothing to choose. */
export function startConnecting(): void {
  if (setup.value?.mode === "node") isWalletOpen.value = true;
  else void connect("practice");
}

export function startWallet(): void {
  for (const kind of ["keplr", "leap"] as const) {
    addEventListener(`${kind}_keystorechange`, () => {
      if ((wallet.value?.kind ?? connecting.value) === kind) void connect(kind);
    });
  }
  effect(() => {
    const [mode, kind] = [setup.value?.mode, recall("wallet")];
    const isThere = kind === "practice" ? mode !== "node" : kind && mode === "node" && extensionOf(kind);
    if (mode && isThere) untracked(() => void connect(kind!));
  });
}
