/** VM gas in one unit of the chain's gas. */
export const VM_GAS_PER_GAS = 140_000;

/** The prices of cosmwasm-vm 3.0 and wasmd, in VM gas. */
export const COST = {
  operator: 115,
  branch: 1_610,
  freeLocals: 29,
  importCall: 18_000,
  humanize: 5 * VM_GAS_PER_GAS,
  canonicalize: 4 * VM_GAS_PER_GAS,
  resultByte: VM_GAS_PER_GAS,
  secp256k1Verify: 96_000_000,
  secp256k1Recover: 194_000_000,
  secp256r1Verify: 279_000_000,
  secp256r1Recover: 592_000_000,
  ed25519Verify: 35_000_000,
  ed25519Batch: (count: number): number => 24_000_000 + 21_000_000 * count,
  ed25519BatchOneKey: (count: number): number => 36_000_000 + 10_000_000 * count,
  readRegion: (length: number): number => (length > 8_000_000 ? 520 * length : 200_000 + 115 * length),
  writeRegion: (length: number): number => 230_000 + 570 * length,
  decodeText: (length: number): number => 28_700 + 1_400 * length,
} as const;
