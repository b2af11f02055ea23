// What differs from one network to the next. Amounts are in the smallest unit, and fee rates in units for 1,000 vB.

export interface Network {
  /** Its name in a swap's terms. */
  readonly chainId: string;
  readonly genesis: string;
  /** A later block, where other chains have the same genesis. There anyone could take a P2WSH lock. */
  readonly checkpoint?: { readonly height: number; readonly hash: string };
  readonly symbol: string;
  readonly denom: string;
  readonly bech32: string;
  readonly pubKeyHash: number;
  /** Litecoin has two prefixes for a P2SH address. */
  readonly scriptHashes: readonly number[];
  readonly coinType: number;
  readonly confirmations: number;
  readonly blockSeconds: number;
  /** The rate by which a node tells dust. */
  readonly dustRate: bigint;
  /** For a node that has no estimate. */
  readonly fallbackRate: bigint;
  /** A rate of busy days, which an amount must be able to bear. */
  readonly highRate: bigint;
}

const RATES = { fallbackRate: 10_000n, highRate: 100_000n };
const BITCOIN = { ...RATES, symbol: "BTC", denom: "sat", dustRate: 3_000n, blockSeconds: 600 };
const BITCOIN_TEST = { ...BITCOIN, bech32: "tb", pubKeyHash: 0x6f, scriptHashes: [0xc4], coinType: 1 };
const LITECOIN = { ...RATES, symbol: "LTC", denom: "litoshi", dustRate: 30_000n, blockSeconds: 150 };
const LITECOIN_TEST = { ...LITECOIN, pubKeyHash: 0x6f, scriptHashes: [0x3a, 0xc4], coinType: 1 };

export const NETWORKS = {
  mainnet: {
    ...BITCOIN,
    chainId: "bitcoin-mainnet",
    genesis: "000000000019d6689c085ae165831e934ff763ae46a2a6c172b3f1b60a8ce26f",
    // The first block with segwit.
    checkpoint: { height: 481_824, hash: "0000000000000000001c8018d9cb3b742ef25114f27563e3fc4a1902167f9893" },
    bech32: "bc",
    pubKeyHash: 0x00,
    scriptHashes: [0x05],
    coinType: 0,
    confirmations: 3,
  },
  testnet: {
    ...BITCOIN_TEST,
    chainId: "bitcoin-testnet",
    genesis: "000000000933ea01ad0ee984209779baaec3ced90fa3f408719526f8d77f4943",
    confirmations: 6,
  },
  testnet4: {
    ...BITCOIN_TEST,
    chainId: "bitcoin-testnet4",
    genesis: "00000000da84f2bafbbc53dee25a72ae507ff4914b867c565be350b0da8bf043",
    confirmations: 6,
  },
  signet: {
    ...BITCOIN_TEST,
    chainId: "bitcoin-signet",
    genesis: "00000008819873e925422c1ff0f99f7cc9bbb232af63a077a480a3633bee1ef6",
    confirmations: 3,
  },
  regtest: {
    ...BITCOIN_TEST,
    chainId: "bitcoin-regtest",
    genesis: "0f9188f13cb7b2c71f2a335e3a4fc328bf5beb436012afca590b1a11466e2206",
    bech32: "bcrt",
    confirmations: 1,
  },
  litecoin: {
    ...LITECOIN,
    chainId: "litecoin-mainnet",
    genesis: "12a765e31ffd4059bada1e25190f6e98c99d9714d334efa41a195a7e7e04bfe2",
    bech32: "ltc",
    pubKeyHash: 0x30,
    scriptHashes: [0x32, 0x05],
    coinType: 2,
    confirmations: 12,
  },
  "litecoin-testnet": {
    ...LITECOIN_TEST,
    chainId: "litecoin-testnet",
    genesis: "4966625a4b2851d9fdee139e56211a0d88575f59ed816ff5e6a63deb4e3e29a0",
    bech32: "tltc",
    confirmations: 12,
  },
  "litecoin-regtest": {
    ...LITECOIN_TEST,
    chainId: "litecoin-regtest",
    genesis: "530827f38f93b43ed12af0b3ad25a288dc02ed74d6d7857862df51fc56c416f9",
    bech32: "rltc",
    confirmations: 1,
  },
} as const satisfies Record<string, Network>;

export type BitcoinNetwork = keyof typeof NETWORKS;
