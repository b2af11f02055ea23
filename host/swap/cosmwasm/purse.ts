// A party's account on a CosmWasm chain.
import {
  addressPrefix,
  type Asset,
  type AssetInfo,
  assetName,
  balanceOf,
  sameAsset,
} from "../../client/asset";
import type { ChainClient } from "../../client/chain-client";
import { reasonOf, unlessRefused } from "../../client/errors";
import type { Currency } from "../../market/currency";
import type { Naming, Purse } from "../leg";
import { CosmWasmLeg } from "./leg";
import { vetLockContract } from "./trust";

export interface CosmWasmAccount extends Pick<Purse, "chainId" | "address" | "asset" | "decimals"> {
  readonly chain: ChainClient;
  readonly trustedChecksums: readonly string[];
  /** What the account must hold for fees: a party that cannot pay for its redeem loses the swap. */
  feeReserve?(): Promise<Asset | undefined>;
  /** Throws if the node would not take that fee. */
  tryFee?(): Promise<void>;
  /** The likeliest first. */
  knownCurrencies?(): Promise<readonly Currency[]>;
}

async function tokensOwnNaming(chain: ChainClient, token: string): Promise<Naming[]> {
  const answer = await unlessRefused(chain.queryContractSmart(token, { token_info: {} }));
  const { symbol, decimals } = (answer ?? {}) as Record<string, unknown>;
  return typeof symbol === "string" && typeof decimals === "number" ? [{ symbol, decimals }] : [];
}

/** For a coin of which an account holds none. */
function denomHint(info: AssetInfo): string {
  if (!("denom" in info)) return "";
  if (addressPrefix(info.denom)) return "; a CW20 token's address goes in token, not in denom";
  return /^[A-Z]/.test(info.denom) ? "; write a coin as its denom, such as ulux, and not as its symbol" : "";
}

export function cosmWasmPurse(account: CosmWasmAccount): Purse {
  const { chain, chainId, address, asset, decimals, trustedChecksums } = account;

  async function requireBalance(
    holder: string,
    info: AssetInfo,
    needed: bigint,
    purpose: string,
  ): Promise<void> {
    const held = await balanceOf(chain, holder, info);
    if (held >= needed) return;
    const name = assetName(info);
    throw new Error(
      `${holder} holds ${held}${name} on ${chainId}, and needs ${needed}${name} for ${purpose}${held === 0n ? denomHint(info) : ""}`,
    );
  }

  async function requireReserve(parts: bigint): Promise<Asset | undefined> {
    const reserve = await account.feeReserve?.();
    if (reserve) await requireBalance(address, reserve, reserve.amount / parts, "fees");
    return reserve;
  }

  /** The node's answer to the trial may raise the price, and it answers only for an account that can pay. */
  async function requireFees(parts = 1n): Promise<Asset | undefined> {
    if (!(await requireReserve(parts))) return undefined;
    await account.tryFee?.();
    return requireReserve(parts);
  }

  return {
    ...{ chainId, address, asset, decimals, isBitcoin: false },
    async clock(lockContract) {
      const time = await vetLockContract(chain, lockContract!, trustedChecksums);
      return { time, newestBlock: time };
    },
    async namings() {
      const known = ((await account.knownCurrencies?.()) ?? []).filter(({ info }) => sameAsset(info, asset));
      return [...known, ...("token" in asset ? await tokensOwnNaming(chain, asset.token) : [])];
    },
    async requireCanPay(amount) {
      const reserve = await requireFees();
      const fees = reserve && sameAsset(reserve, asset) ? reserve.amount : 0n;
      await requireBalance(address, asset, amount + fees, "the swap");
      return undefined;
    },
    requireCanReceive: async () => void (await requireFees()),
    // The other half may have paid for this party's lock.
    feeTrouble: () => requireFees(2n).then(() => undefined, reasonOf),
    requireFundsOf: (holder, amount) => requireBalance(holder, asset, amount, "the swap"),
    requireAddress(other) {
      if (addressPrefix(other) !== addressPrefix(address))
        throw new Error(`${other} is not an address on ${chainId}`);
    },
    firstNotes: async () => undefined,
    legOf: (terms, payer) => new CosmWasmLeg(chain, address, terms, payer),
  };
}
