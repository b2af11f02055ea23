// Which lock contracts a party relies on.
import { readFileSync } from "node:fs";
import type { ChainReader } from "../../client/chain-client";
import { sha256Hex } from "../../client/sha256";
import { EARLIER_CHECKSUMS, wasmFiles } from "../../client/wasm-files";

/** A lock contract has no admin, so it runs the code of its release for good. */
export const releasedChecksums = (): string[] => [
  sha256Hex(readFileSync(wasmFiles.swapLock)),
  ...EARLIER_CHECKSUMS["swap_lock.wasm"]!,
];

/** Fails unless the contract has trusted code, always had it, and cannot be given other code. Gives the chain's time. */
export async function vetLockContract(
  chain: ChainReader,
  address: string,
  checksums: readonly string[],
): Promise<bigint> {
  const distrust = (cause: string): Error =>
    new Error(`the lock contract ${address} cannot be trusted: ${cause}`);
  // In this order: with no admin now, the code that is read next is final.
  const { admin, codeId } = await chain.getContract(address);
  if (admin) throw distrust(`its admin ${admin} can change its code`);
  const { checksum } = await chain.getCodeDetails(codeId);
  if (!checksums.includes(checksum.toLowerCase()))
    throw distrust(`its code has the unknown checksum ${checksum}`);
  const status = (await chain.queryContractSmart(address, { status: {} })) as {
    migrated: boolean;
    time: string;
  };
  if (status.migrated) throw distrust("it was migrated, so other code may have written its state");
  return BigInt(status.time);
}
