// What the page keeps in the browser. Each entry has a format version.

const FORMAT_VERSION = 1;

export interface Stored {
  theme: "light" | "dark";
  market: string;
  wallet: "practice" | "keplr" | "leap" | null;
  "practice-mnemonic": string;
  /** Transactions whose outcome is not known yet. */
  unsettled: readonly Unsettled[];
}

export interface Unsettled extends Trace {
  readonly setupId: string;
  readonly title: string;
}

/** What it takes to find a transaction and to say what it did. An older entry has only the first three fields. */
export interface Trace {
  readonly hashes: readonly string[];
  readonly firstHeight: number;
  readonly lastHeight: number;
  readonly signer?: { readonly address: string; readonly sequence: string };
  /** A `Subject`, as `toWire` writes it. */
  readonly subject?: string;
}

type Shelf = Pick<Storage, "getItem" | "setItem">;

/** It throws on what it cannot read, so that a key is never taken for missing and replaced. */
export function readStored<Name extends keyof Stored>(shelf: Shelf, name: Name): Stored[Name] | undefined {
  const text = shelf.getItem(`limitbook.${name}`);
  if (text === null) return undefined;
  let entry: { version?: unknown; value?: Stored[Name] } | null = null;
  try {
    entry = JSON.parse(text);
  } catch {
    // Refused below.
  }
  if (entry?.version === FORMAT_VERSION) return entry.value;
  throw new Error(`what this browser keeps as limitbook.${name} is damaged, or is from a later release`);
}

export function writeStored<Name extends keyof Stored>(shelf: Shelf, name: Name, value: Stored[Name]): void {
  shelf.setItem(`limitbook.${name}`, JSON.stringify({ version: FORMAT_VERSION, value }));
}
