// Keplr and Leap, which offer a page the same methods.
import type { OfflineSigner } from "@cosmjs/proto-signing";
import { assetName } from "../../../client/asset";
import { formatDecimal } from "../../../client/decimal";
import { parseGasPrice } from "../../../client/gas-price";
import type { Setup } from "../../wire";
import { isRejection } from "./words";

export const EXTENSIONS = { keplr: "Keplr", leap: "Leap" } as const;

export interface Extension {
  enable(chainId: string): Promise<void>;
  experimentalSuggestChain(chain: object): Promise<void>;
  getOfflineSignerAuto(chainId: string, options: object): Promise<OfflineSigner>;
}

/** The page has shown the fee and checked the funds already. */
const SIGN_OPTIONS = { preferNoSetFee: true, preferNoSetMemo: true, disableBalanceCheck: true };
const ETHEREUM_COIN_TYPE = 60;

/** The wallet is given the page's address and not the node's, which may hold a key. */
function chainInfoOf({ chainId, prefix, coinType, feeCoin, fees }: Setup, origin: string): object {
  const { symbol, info, decimals } = feeCoin!;
  const coin = { coinDenom: symbol, coinMinimalDenom: assetName(info), coinDecimals: decimals };
  // Wallets take this as a float. The fee that is signed does not come from it.
  const price = Number(formatDecimal(parseGasPrice(fees.gasPrice!).price));
  return {
    chainId,
    chainName: chainId,
    rpc: `${origin}/rpc`,
    rest: origin,
    bip44: { coinType },
    bech32Config: {
      bech32PrefixAccAddr: prefix,
      bech32PrefixAccPub: `${prefix}pub`,
      bech32PrefixValAddr: `${prefix}valoper`,
      bech32PrefixValPub: `${prefix}valoperpub`,
      bech32PrefixConsAddr: `${prefix}valcons`,
      bech32PrefixConsPub: `${prefix}valconspub`,
    },
    currencies: [coin],
    feeCurrencies: [{ ...coin, gasPriceStep: { low: price, average: price, high: price } }],
    stakeCurrency: coin,
    features: ["cosmwasm", ...(coinType === ETHEREUM_COIN_TYPE ? ["eth-address-gen", "eth-key-sign"] : [])],
  };
}

/** Suggests the chain only to a wallet that does not know it. */
export async function signerOf(wallet: Extension, setup: Setup, origin: string): Promise<OfflineSigner> {
  try {
    await wallet.enable(setup.chainId);
  } catch (error) {
    if (isRejection(error)) throw error;
    await wallet.experimentalSuggestChain(chainInfoOf(setup, origin));
    await wallet.enable(setup.chainId);
  }
  return wallet.getOfflineSignerAuto(setup.chainId, SIGN_OPTIONS);
}
