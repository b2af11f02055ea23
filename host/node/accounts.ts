// The funded accounts of one home. Their mnemonics are made for it, so that none is known to anybody else.
import { randomUUID } from "node:crypto";
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Chain, Coin } from "../chain";
import { findAccount } from "../chain/bank/accounts";
import { getBalance, mint } from "../chain/bank/bank";
import { keyOf, newMnemonic } from "../network/keys";

const FILE = "node-accounts.json";
const FORMAT = "limitbook-node-accounts";
const VERSION = 1;
const NAMES = ["dev1", "dev2", "dev3", "dev4", "dev5"];

export interface PracticeAccount {
  readonly name: string;
  readonly address: string;
  readonly mnemonic: string;
}

type Stored = Omit<PracticeAccount, "address">;

const newAccounts = (): Stored[] => NAMES.map((name) => ({ name, mnemonic: newMnemonic() }));

/** Of two processes that do this at once, one makes the file, whole, and both read it. */
function createFile(path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${randomUUID()}`;
  const text = JSON.stringify({ format: FORMAT, version: VERSION, accounts: newAccounts() }, null, 2);
  writeFileSync(draft, `${text}\n`, { mode: 0o600, flush: true });
  try {
    linkSync(draft, path);
  } catch (error) {
    if (!existsSync(path)) throw error;
  } finally {
    rmSync(draft);
  }
}

function parseFile(text: string): Stored[] {
  let json;
  try {
    json = JSON.parse(text);
  } catch {
    // The parser's message would quote a mnemonic.
    throw new Error("it is not JSON");
  }
  if (json?.format !== FORMAT) throw new Error(`it does not name the format ${FORMAT}`);
  if (json.version !== VERSION)
    throw new Error(`it has version ${json.version}, and this release reads ${VERSION}; upgrade limitbook`);
  const isAccount = (account: Partial<Stored> | null): boolean =>
    typeof account?.name === "string" && typeof account.mnemonic === "string";
  if (!Array.isArray(json.accounts) || !json.accounts.every(isAccount))
    throw new Error("each of its accounts must have a name and a mnemonic");
  return json.accounts;
}

const withAddresses = (accounts: Stored[], prefix: string): Promise<PracticeAccount[]> =>
  Promise.all(
    accounts.map(async ({ name, mnemonic }) => ({
      name,
      address: (await keyOf(mnemonic, { prefix, keyType: "cosmos" })).address,
      mnemonic,
    })),
  );

async function readFile(path: string, prefix: string): Promise<PracticeAccount[]> {
  try {
    if (!existsSync(path)) createFile(path);
    return await withAddresses(parseFile(readFileSync(path, "utf8")), prefix);
  } catch (error) {
    throw new Error(`cannot open ${path}: ${(error as Error).message}`, { cause: error });
  }
}

/**
 * The same at each call with this home, or new ones without a home. One that the chain has not seen gets `coins`, and
 * any other gets the one of `feeDenom` if it has none.
 */
export async function practiceAccounts(
  home: string | undefined,
  chain: Chain,
  coins: readonly Coin[],
  feeDenom: string,
): Promise<PracticeAccount[]> {
  const ledger = chain["ledger"];
  const { prefix } = ledger.addresses;
  const accounts = await (home === undefined
    ? withAddresses(newAccounts(), prefix)
    : readFile(join(home, FILE), prefix));
  ledger.edit((context) => {
    for (const { address } of accounts) {
      if (!findAccount(context, address)) mint(context, address, coins);
      else if (getBalance(context, address, feeDenom) === 0n)
        mint(
          context,
          address,
          coins.filter(({ denom }) => denom === feeDenom),
        );
    }
  });
  return accounts;
}
