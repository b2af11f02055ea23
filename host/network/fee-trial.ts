// Asks a node whether it takes an account's fee, with a transaction that can never be in a block.
//
// A simulation checks no fee, and no query tells every chain's rules. But most nodes check the fee before the signature.
import { toBase64 } from "@cosmjs/encoding";
import { isUnreachable, reasonOf } from "../client/errors";
import { feeFor, type GasPrice } from "../client/gas-price";
import { SDK_CODES } from "./delivery";
import { FEE_MARKET_PRICE, type GasPrices } from "./gas-prices";
import { query, requireAccount, textRequest } from "./queries";
import type { Signing } from "./signing";
import type { Transport } from "./transport";

const GAS = 300_000n;
/** Fee markets refuse a coin with codes of their own. */
const ABOUT_THE_FEE = /\bfees?\b|gas price|insufficient funds/i;
const UNKNOWN_COIN = /resolving denom|unknown denom/;

const refusedCoin = (denom: string, cause: string): Error =>
  new Error(`the node refuses a fee in ${denom}; check the coin of --gas-price: ${cause}`);

/** The Cosmos Hub's fee market comes after the signature, so it is asked directly. */
async function requireMarketKnows(transport: Transport, denom: string): Promise<void> {
  await query(transport, FEE_MARKET_PRICE, textRequest(denom)).catch((error: unknown) => {
    if (!isUnreachable(error) && UNKNOWN_COIN.test(reasonOf(error)))
      throw refusedCoin(denom, reasonOf(error));
  });
}

/** The price that the node takes, which `prices` then gives too. It throws if there is none up to the cap. */
export async function tryFee(
  transport: Transport,
  signing: Signing,
  prices: GasPrices,
  address: string,
): Promise<GasPrice> {
  const { denom } = await prices.current();
  await requireMarketKnows(transport, denom);
  const { sequence } = await requireAccount(transport, address);
  const value = { fromAddress: address, toAddress: address, amount: [{ denom, amount: "1" }] };
  // A node may remember the bytes that it has refused.
  const body = { messages: [{ typeUrl: "/cosmos.bank.v1beta1.MsgSend", value }], memo: crypto.randomUUID() };
  for (;;) {
    const price = await prices.current();
    const fee = feeFor(GAS, price);
    const tx = toBase64(signing.falselySigned(address, sequence, body, fee));
    const { code, codespace, log = "" } = await transport.read("broadcast_tx_sync", { tx });
    const sdkCode = codespace === "sdk" ? code : undefined;
    if (sdkCode === SDK_CODES.unauthorized || sdkCode === SDK_CODES.wrongSequence) return price;
    if (sdkCode === SDK_CODES.insufficientFee) prices.noteRefusal(fee, log);
    else if (code !== 0 && ABOUT_THE_FEE.test(log)) throw refusedCoin(denom, log);
    else return price;
  }
}
