// Reaches a CosmWasm chain that a swap names, at once or when it is first needed.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Asset } from "../../../client/asset";
import type { ChainClient } from "../../../client/chain-client";
import { formatDecimal, multiply } from "../../../client/decimal";
import { isUnreachable } from "../../../client/errors";
import { feeUnits, parseGasPrice } from "../../../client/gas-price";
import { WrongChainError } from "../../../swap/leg";
import type { Prover } from "../../../swap/proof";
import type { Connection } from "../../../swap/sides";
import type { Context } from "../../command";
import { withRegistry } from "../../node-settings";
import { NodeSession, type Session, type SessionOptions } from "../../session";
import { proverOn } from "./keys";

/** Two transactions with tokens, and room to spare. */
const RESERVED_GAS = 1_000_000n;
/** A redeem that is not paid for loses the whole amount, so the cap is higher than for an order. */
const DEFAULT_CAP_FACTOR = 100n;

export interface Identity {
  readonly chainId: string;
  readonly address: string;
}

export interface Link extends Identity {
  readonly chain: ChainClient;
  readonly prover: Prover;
  feeReserve(): Promise<Asset | undefined>;
}

export interface Reach {
  readonly connection: Connection;
  readonly patience?: SessionOptions["patience"];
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
      `gas on ${await chain.getChainId()} is at the max_gas_price of ${options.maxGasPrice} already`,
    );
  }
  // A node knows an account, and takes its signature, only once it has been sent something.
  return { denom: current.denom, amount: units || 1n };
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
  const prover = onlyReadsFor
    ? {
        address: onlyReadsFor,
        prove: () => Promise.reject(new Error(`no key was given for ${onlyReadsFor}`)),
      }
    : await proverOn(session);
  const { chain } = session;
  const feeReserve = (): Promise<Asset | undefined> => feeReserveOn(session);
  return { chain, chainId: await chain.getChainId(), address: prover.address, prover, feeReserve };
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
  };
}

/** A swap under way knows its chains, and must not wait for one node to refund or redeem through another. */
export const linkSoon = (reach: Reach, context: Context, known: Identity | undefined): Promise<Link> =>
  linkNow(reach, context).catch((error) => {
    if (known && isUnreachable(error)) return linkLater(reach, context, known);
    throw error;
  });
