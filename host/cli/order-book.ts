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

/** What a contract says that it is. */
export async function contractVersion(
  session: Session,
  address: string,
): Promise<{ contract?: unknown; version?: unknown }> {
  const stored = await unlessRefused(session.chain.queryContractRaw(address, Buffer.from("contract_info")));
  if (stored === undefined) throw new Error(`there is no contract at ${address}`);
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
  if ((await contractVersion(session, address)).contract !== CW2_NAME) {
    throw new Error(`the contract at ${address} is not a Limitbook order book`);
  }
  return address;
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
