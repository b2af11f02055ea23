// Reaches a CosmWasm chain that a swap names, at once or when it is first needed.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Asset } from "../../../client/asset";
import type { ChainClient } from "../../../client/chain-client";
import { formatDecimal, multiply } from "../../../client/decimal";
import { isUnreachable } from "../../../client/errors";
import { feeUnits, parseGasPrice } from "../../../client/gas-price";
import type { Currency } from "../../../market/currency";
import { WrongChainError } from "../../../swap/leg";
import type { Prover } from "../../../swap/proof";
import type { Connection } from "../../../swap/sides";
import type { Context } from "../../command";
import { COINS } from "../../embedded-chain";
import { withRegistry } from "../../node-settings";
import { NodeSession, type Session, type SessionOptions } from "../../session";
import { proverOn } from "./keys";

/** Two transactions with tokens, and room to spare. */
const RESERVED_GAS = 1_000_000n;
/** A redeem that is not paid for loses the whole amount, so the cap is higher than for an order. */
const DEFAULT_CAP_FACTOR = 100n;
/** Each trial is a refused broadcast, of which a public node should not get many. */
const FEE_TRIAL_LASTS_MS = 600_000;

export interface Identity {
  readonly chainId: string;
  readonly address: string;
}

export interface Link extends Identity {
  readonly chain: ChainClient;
  readonly prover: Prover;
  feeReserve(): Promise<Asset | undefined>;
  tryFee(): Promise<void>;
  knownCurrencies(): Promise<readonly Currency[]>;
}

export interface Reach {
  readonly connection: Connection;
  readonly patience?: SessionOptions["patience"];
  /** The gas price is newly given. One that a swap under way has begun with is never refused. */
  readonly checksPrice?: boolean;
  /** Use no key, and stand for this address. */
  readonly onlyReadsFor?: string;
}

/** Only the key may come from the command line or the environment: the chains are the file's. */
function optionsOf({ connection, patience }: Reach): SessionOptions {
  const { home, node, chain, prefix, gas_price, max_gas_price, chain_id } = connection;
  const { gasPrice } = withRegistry({ chain, gasPrice: gas_price });
  const usual = node && gasPrice ? parseGasPrice(gasPrice) : undefined;
  const cap =
    usual && formatDecimal(multiply(usual.price, { digits: DEFAULT_CAP_FACTOR, scale: 0 })) + usual.denom;
  return {
    ...{ home, node, chain, prefix, gasPrice, patience, chainId: chain_id, spareFills: undefined },
    maxGasPrice: max_gas_price ?? cap,
    mnemonicFile: connection.mnemonic_file,
    hdPath: connection.hd_path,
    keyType: connection.key_type,
  };
}

/** At the chain's price of the moment. It fails if that leaves no room under the cap. */
async function feeReserveOn(session: Session): Promise<Asset | undefined> {
  if (!(session instanceof NodeSession) || !session.gasPrice) return undefined;
  const { chain, gasPrice, options } = session;
  const current = await chain.getGasPrice();
  const [units, usual, most] = [current, gasPrice, parseGasPrice(options.maxGasPrice!)].map((price) =>
    feeUnits(RESERVED_GAS, price),
  );
  if (units > usual && units === most) {
    throw new Error(
      `gas on ${await chain.getChainId()} is at the max_gas_price of ${options.maxGasPrice} already; raise --max-gas-price to more than 1.25 times the chain's price (by default it is ${DEFAULT_CAP_FACTOR} times the gas price)`,
    );
  }
  // A node knows an account, and takes its signature, only once it has been sent something.
  return { denom: current.denom, amount: units || 1n };
}

function feeTrialOn({ chain }: NodeSession, address: string): Link["tryFee"] {
  let passed = { units: 0n, lastsUntil: 0 };
  return async () => {
    // The client soon forgets a price that only a refusal told it.
    if (Date.now() < passed.lastsUntil && feeUnits(RESERVED_GAS, await chain.getGasPrice()) >= passed.units)
      return;
    const units = feeUnits(RESERVED_GAS, await chain["tryFee"](address));
    passed = { units, lastsUntil: Date.now() + FEE_TRIAL_LASTS_MS };
  };
}

async function linkNow(reach: Reach, context: Context): Promise<Link> {
  const { onlyReadsFor, connection } = reach;
  // Opening it would make a new chain, with the same id and no lock.
  if (connection.home && !existsSync(join(connection.home, "chain")))
    throw new WrongChainError(`there is no chain in ${connection.home}`);
  const session = await context.open({
    ...optionsOf(reach),
    ...(onlyReadsFor && { mnemonicFile: undefined }),
  });
  // The registry's price is no slip of the user's, and a cap shows that the price is meant.
  if (
    reach.checksPrice &&
    connection.gas_price &&
    !connection.max_gas_price &&
    session instanceof NodeSession
  )
    await session.chain["refuseAbsurdPrice"]();
  const prover = onlyReadsFor
    ? {
        address: onlyReadsFor,
        prove: () => Promise.reject(new Error(`no key was given for ${onlyReadsFor}`)),
      }
    : await proverOn(session);
  const { chain, currencies } = session;
  return {
    chain,
    chainId: await chain.getChainId(),
    address: prover.address,
    prover,
    feeReserve: () => feeReserveOn(session),
    tryFee:
      session instanceof NodeSession && !onlyReadsFor ? feeTrialOn(session, prover.address) : async () => {},
    knownCurrencies: async () => [...currencies.known(), ...currencies.listed(), ...COINS],
  };
}

/** Each use tries to connect until one succeeds, and fails if the chain or the key is not the expected one. */
export function linkLater(reach: Reach, context: Context, expected: Identity): Link {
  let attempt: Promise<Link> | undefined;
  async function link(): Promise<Link> {
    const found = await (attempt ??= linkNow(reach, context)).catch((error) => {
      attempt = undefined;
      throw error;
    });
    if (found.chainId !== expected.chainId)
      throw new WrongChainError(`the chain that was named is ${found.chainId}, not ${expected.chainId}`);
    if (found.address !== expected.address)
      throw new Error(`the key signs for ${found.address}, not for ${expected.address}`);
    return found;
  }
  const forward =
    (method: string | symbol) =>
    async (...args: unknown[]): Promise<unknown> => {
      const { chain } = await link();
      return Reflect.apply(Reflect.get(chain, method), chain, args);
    };
  return {
    ...expected,
    chain: new Proxy({} as ChainClient, {
      get: (_, method) => (method === "then" ? undefined : forward(method)),
    }),
    prover: { address: expected.address, prove: async (claim) => (await link()).prover.prove(claim) },
    feeReserve: async () => (await link()).feeReserve(),
    tryFee: async () => (await link()).tryFee(),
    knownCurrencies: async () => (await link()).knownCurrencies(),
  };
}

/** A swap under way knows its chains, and must not wait for one node to refund or redeem through another. */
export const linkSoon = (reach: Reach, context: Context, known: Identity | undefined): Promise<Link> =>
  linkNow(reach, context).catch((error) => {
    if (known && isUnreachable(error)) return linkLater(reach, context, known);
    throw error;
  });
