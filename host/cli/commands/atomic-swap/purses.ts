// A party's accounts on the two chains of a swap.
import { resolve } from "node:path";
import { AbsurdPriceError } from "../../../network/gas-prices";
import { openBitcoinPurse } from "../../../swap/bitcoin";
import { type BitcoinSettings, keyPathOf } from "../../../swap/bitcoin/settings";
import { cosmWasmPurse } from "../../../swap/cosmwasm/purse";
import type { Purse } from "../../../swap/leg";
import { BITCOIN_SIGNER_PREFIX, type Prover } from "../../../swap/proof";
import { assetOf, type Connection, type CosmWasmSide, isBitcoinSide, type Side } from "../../../swap/sides";
import type { Role, Terms } from "../../../swap/terms";
import type { Context } from "../../command";
import { type Identity, type Link, linkLater, linkSoon, type Reach } from "./connections";
import { readProver, requireMnemonic } from "./keys";

export interface Account {
  /** The first through the node that the file names, and the rest through its spares. */
  readonly purses: readonly Purse[];
  readonly prover: Prover;
}

/** With the command's own key where the file names none. A Bitcoin key has a path of its own. */
export function withDefaultKey<Given extends Side | Connection>(given: Given, { options }: Context): Given {
  const mnemonic_file = given.mnemonic_file ?? (options.mnemonicFile && resolve(options.mnemonicFile));
  if ("bitcoin" in given) return { ...given, mnemonic_file };
  const { hd_path = options.hdPath, key_type = options.keyType } = given as Connection;
  return { ...given, mnemonic_file, hd_path, key_type };
}

/** Who `role` is on the chain where `payer` pays. */
export const identityIn = (terms: Terms, role: Role, payer: Role): Identity => ({
  chainId: terms[payer].chain_id,
  address: terms[payer][role === payer ? "sender" : "recipient"],
});

export async function bitcoinAccount(side: BitcoinSettings): Promise<Account> {
  const key = { mnemonicFile: side.mnemonic_file, prefix: BITCOIN_SIGNER_PREFIX, hdPath: keyPathOf(side) };
  const purse = await openBitcoinPurse(side, { mnemonic: requireMnemonic(key) });
  return { purses: [purse], prover: await readProver(key, "cosmos") };
}

export function cosmWasmAccount(
  link: Link,
  reach: Reach & { readonly connection: CosmWasmSide },
  context: Context,
  trustedChecksums: readonly string[],
): Account {
  const side = reach.connection;
  const identity = { chainId: link.chainId, address: link.address };
  const spares = (side.spare_nodes ?? []).map((node) =>
    linkLater({ ...reach, checksPrice: false, connection: { ...side, node } }, context, identity),
  );
  const holding = { asset: assetOf(side), decimals: side.decimals, trustedChecksums };
  return {
    purses: [link, ...spares].map((each) => cosmWasmPurse({ ...each, ...holding })),
    prover: link.prover,
  };
}

/** For a swap that was agreed on. It asks no node until it is used, but to check a new gas price. */
export async function agreedPurses(
  side: Side,
  identity: Identity,
  hasKey: boolean,
  context: Context,
): Promise<readonly Purse[]> {
  const { address } = identity;
  if (isBitcoinSide(side))
    return hasKey ? (await bitcoinAccount(side)).purses : [await openBitcoinPurse(side, { address })];
  const reach = { connection: side, onlyReadsFor: hasKey ? undefined : address };
  // At once, so that the user hears of it. Any other trouble must not keep the other chain from being served.
  if (hasKey && side.node && context.options.gasPrice !== undefined) {
    await linkSoon({ ...reach, checksPrice: true }, context, identity).catch((error: unknown) => {
      if (error instanceof AbsurdPriceError) throw error;
    });
  }
  return cosmWasmAccount(linkLater(reach, context, identity), reach, context, []).purses;
}
