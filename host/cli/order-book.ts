// Finds the limit order contract that a command is meant for.
import { atOneHeight } from "../client/chain-client";
import { unlessRefused } from "../client/errors";
import { LimitOrderClient } from "../client/limit-order-client";
import { LimitOrderReader } from "../client/limit-order-reader";
import { EmbeddedSession, type Session } from "./session";

const CW2_NAME = "limitbook:limit-order";

/** The one given, or else the last one deployed. */
export function knownBook({ options, names }: Session): string | undefined {
  const deployed = names.list("contract");
  return (
    options.contract?.toLowerCase() ??
    (deployed.findLast(({ isDefault }) => !isDefault) ?? deployed[0])?.address
  );
}

interface Version {
  readonly contract?: unknown;
  readonly version?: unknown;
}

/** What a contract says that it is. */
export async function contractVersion(session: Session, address: string): Promise<Version> {
  const version = await storedVersion(session, address);
  if (!version) throw new Error(`there is no contract at ${address}`);
  return version;
}

async function storedVersion(session: Session, address: string): Promise<Version | undefined> {
  const stored = await unlessRefused(session.chain.queryContractRaw(address, Buffer.from("contract_info")));
  if (stored === undefined) return undefined;
  try {
    return JSON.parse(Buffer.from(stored ?? []).toString()) ?? {};
  } catch {
    return {};
  }
}

/** The embedded chain gets one when it first needs one. */
async function bookAddress(session: Session): Promise<string> {
  if (knownBook(session) === undefined && session instanceof EmbeddedSession) {
    const { address } = await LimitOrderClient.deploy(session.chain, session.faucet);
    session.names.add("contract", { address, isDefault: true });
  }
  const address = knownBook(session);
  if (address === undefined)
    throw new Error('no order book is known on this chain: give --contract, or run "limitbook deploy"');
  const version = await storedVersion(session, address);
  if (version?.contract === CW2_NAME) return address;
  const fault = version
    ? `the contract at ${address} is not a Limitbook order book`
    : `there is no contract at ${address}`;
  if (session.options.contract !== undefined) throw new Error(fault);
  throw new Error(
    `${fault}; the chain was reset or removed since that order book was deployed: run "limitbook deploy" for a new one`,
  );
}

export const bookReader = async (session: Session): Promise<LimitOrderReader> =>
  new LimitOrderReader(session.chain, await bookAddress(session));

/** For one view: all its queries see the same block. */
export const bookSnapshot = async (
  session: Session,
  chain = atOneHeight(session.chain),
): Promise<LimitOrderReader> => new LimitOrderReader(chain, await bookAddress(session));

export async function bookClient(session: Session, usualAccount?: string): Promise<LimitOrderClient> {
  const sender = session.sender(usualAccount);
  return new LimitOrderClient(session.chain, await bookAddress(session), sender);
}
