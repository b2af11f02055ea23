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
import { isUnreachable, reasonOf } from "../../client/errors";
import type { Purse } from "../leg";
import { CosmWasmLeg } from "./leg";
import { vetLockContract } from "./trust";

export interface CosmWasmAccount extends Pick<Purse, "chainId" | "address" | "asset" | "decimals"> {
  readonly chain: ChainClient;
  readonly trustedChecksums: readonly string[];
  /** What the account must hold for fees: a party that cannot pay for its redeem loses the swap. */
  feeReserve?(): Promise<Asset | undefined>;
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
      `${holder} holds ${held}${name} on ${chainId}, and needs ${needed}${name} for ${purpose}`,
    );
  }

  const requireFees = async (reserve: Asset | undefined): Promise<void> =>
    reserve && requireBalance(address, reserve, reserve.amount, "fees");

  return {
    ...{ chainId, address, asset, decimals, isBitcoin: false },
    async clock(lockContract) {
      const time = await vetLockContract(chain, lockContract!, trustedChecksums);
      return { time, newestBlock: time };
    },
    async requireCanPay(amount) {
      const reserve = await account.feeReserve?.();
      const fees = reserve && sameAsset(reserve, asset) ? reserve.amount : 0n;
      await requireBalance(address, asset, amount + fees, "the swap");
      await requireFees(reserve);
      return undefined;
    },
    requireCanReceive: async () => requireFees(await account.feeReserve?.()),
    async feeTrouble() {
      try {
        const reserve = await account.feeReserve?.();
        // The other half may have paid for this party's lock.
        await requireFees(reserve && { ...reserve, amount: reserve.amount / 2n });
        return undefined;
      } catch (error) {
        if (isUnreachable(error)) throw error;
        return reasonOf(error);
      }
    },
    requireFundsOf: (holder, amount) => requireBalance(holder, asset, amount, "the swap"),
    requireAddress(other) {
      if (addressPrefix(other) !== addressPrefix(address))
        throw new Error(`${other} is not an address on ${chainId}`);
    },
    firstNotes: async () => undefined,
    legOf: (terms, payer) => new CosmWasmLeg(chain, address, terms, payer),
  };
}
