// What the commands that send to an order book share.
import { isUnconfirmed, isUnreachable, reasonOf } from "../client/errors";
import { lacking, newFeatureIn, unsupported, unsupportedFeatureOf } from "../client/first-release/features";
import type { LimitOrderReader } from "../client/limit-order-reader";
import { hasPassed, showExpiry, withTypedExpiries } from "../market/expiry";
import { isPhraseError } from "../market/phrase";
import { action, type Handler } from "./command";
import { bookReader, knownBook } from "./order-book";
import { otherBooks } from "./other-books";
import type { Session } from "./session";

const FEATURES: Readonly<Record<string, string>> = {
  clientId: "--client-id",
  selfTrade: "--self-trade",
  useBalance: "--use-balance",
  expires: "--expires on a swap",
  pair: "--hold-refunds for one pair",
};
const ABOUT_EXPIRY = /^(expiry has passed|order expired|order not expired)/;
const MAY_BE_ELSEWHERE = /^(order not found|nothing to claim|insufficient funds|unauthorized)/;

/** Most books have no admin and cannot be migrated, so the advice is a new one. */
function adviceForFirstRelease(feature: string): string {
  const instead = feature.startsWith("update that trades") ? "cancel the order and place a new one, or " : "";
  return `${lacking(FEATURES[feature] ?? feature)}; ${instead}run "limitbook deploy" for a book of today's code`;
}

/** Only a whole word is an account: an address can also be a part of a denom. */
export const withAccountNames = (session: Session, text: string): string =>
  text.replace(/(?<=^|\s)[a-z]+1[a-z\d]{38,}(?![\w/])/g, (address) => session.nameOf(address));

async function adviceForClientId(session: Session, orderId: number): Promise<string> {
  const { expires } = await (await bookReader(session)).order(orderId);
  const cancel = `free the name with "limitbook cancel ${orderId}"`;
  return hasPassed(expires, (await session.chain.getBlock()).header)
    ? `. That order expired at ${showExpiry(expires)}, but keeps its name and its funds: ${cancel}, ` +
        `or renew it with "limitbook update ${orderId} --expires 1h"`
    : `. Change that order with "limitbook update ${orderId}", ${cancel}, or choose another name`;
}

/** The refusal matters more than the hint, so a node that goes away now changes nothing. */
export async function withOtherBooks(session: Session, text: string): Promise<string> {
  const others = await otherBooks(session, knownBook(session)).catch(() => undefined);
  return others?.lines.length ? [`${text}.`, ...others.lines].join(" ") : text;
}

async function inTradersWords(session: Session, error: unknown): Promise<string> {
  const feature = unsupportedFeatureOf(error);
  if (feature) return adviceForFirstRelease(feature);
  const reason = reasonOf(error);
  const text = session.currencies.inWholeCoins(
    withAccountNames(session, ABOUT_EXPIRY.test(reason) ? withTypedExpiries(reason) : reason),
  );
  const holder = /^client_id in use: order (\d+)/.exec(reason)?.[1];
  if (holder) return text + (await adviceForClientId(session, Number(holder)).catch(() => ""));
  return MAY_BE_ELSEWHERE.test(reason) ? withOtherBooks(session, text) : text;
}

/** The handler, but `explain` gives what to throw in place of an error that comes once the chain is open. */
export const explaining =
  <Options, Arguments extends unknown[]>(
    handler: Handler<Options, Arguments>,
    explain: (session: Session, error: unknown) => Promise<unknown>,
  ): Handler<Options, Arguments> =>
  async (context, ...args) => {
    let session: Session | undefined;
    try {
      await handler(
        { ...context, open: async (changes) => (session = await context.open(changes)) },
        ...args,
      );
    } catch (error) {
      throw !session || isUnconfirmed(error) ? error : await explain(session, error);
    }
  };

/** Like `action`, and puts a refusal in whole coins and in the command's own words. */
export const tradingAction = <Options, Arguments extends unknown[]>(
  handler: Handler<Options, Arguments>,
): ReturnType<typeof action> =>
  action(
    explaining(handler, async (session, error) =>
      isPhraseError(error) || isUnreachable(error)
        ? error
        : new Error(await inTradersWords(session, error), { cause: error }),
    ),
  );

/** Refuses these options on the first release's code, before a dry run or a check of funds passes over them. */
export async function requireSupport(book: LimitOrderReader, options: object): Promise<void> {
  const feature = newFeatureIn(options, ...Object.keys(options));
  if (feature && (await book.isFirstRelease())) throw unsupported(feature);
}

/** Who would send. Through a node, a dry run works without a mnemonic. */
export const senderIfAny = (session: Session, usualAccount?: string): string | undefined =>
  session.ownAccounts().length > 0 ? session.sender(usualAccount) : undefined;
