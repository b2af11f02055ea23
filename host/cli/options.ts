// Arguments and options that several trading commands take.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Expiry } from "../client/limit-order-types";
import { readExpiry } from "../market/expiry";
import { PhraseError } from "../market/phrase";
import { wholeNumber } from "./command";
import type { Session } from "./session";

export const readOrderId = wholeNumber(1);

/** For an id among other words. `advice` is added to the error. */
export function orderIdOf(text: string, advice = ""): number {
  try {
    return readOrderId(text);
  } catch (error) {
    const cause = (error as Error).message.replace(/\.$/, "");
    throw new PhraseError(`${JSON.stringify(text)} is not an order's id. ${cause}${advice}`, {
      cause: error,
    });
  }
}

/** Gives the contract's word, whether it was typed as `post-only`, `post_only` or in capitals. */
export function choiceOption(flags: string, description: string, words: readonly string[]): Option {
  const shown = words.map((word) => word.replaceAll("_", "-"));
  return new Option(flags, description).choices(shown).argParser((text) => {
    const word = text.toLowerCase().replaceAll("-", "_");
    if (words.includes(word)) return word;
    throw new InvalidArgumentError(`Allowed choices are ${shown.join(", ")}.`);
  });
}

export const maxFillsOption = (): Option =>
  new Option("--max-fills <count>", "the most orders to reach (default: 50)").argParser(wholeNumber(1, 200));

export const selfTradeOption = (): Option =>
  choiceOption("--self-trade <choice>", "on meeting an order of the sender (default: trade)", [
    "trade",
    "cancel_resting",
    "refuse",
  ]);

export const expiresOption = (meaning: string): Option =>
  new Option("--expires <when>", `${meaning}: 30m, 12h, 7d, 2031-01-31T12:00Z, block:5000 or never`);

export const useBalanceOption = (): Option =>
  new Option("--use-balance", "pay from the sender's balance in the order book, and be paid into it");

export const dryRunOption = (): Option => new Option("--dry-run", "show what would happen, and send nothing");

export const slippageOption = (): Option =>
  new Option("--slippage <percent>", "how much worse than the quote the price may be").default("0.5");

/** Takes the command's words as they come, since `10ATOM` is one word and `10 ATOM` two. */
export const withWords = (command: Command, form: string, help: string): Command =>
  command.usage(`${form} [options]`).argument("[words...]", help);

export const PAIR_FORM = "<asset> <quote>";

export const withPair = (command: Command, help = "a pair, as ATOM/USD or ATOM USD"): Command =>
  withWords(command, PAIR_FORM, help);

export const SWAP_FORM = "<amount> <asset> for <wanted>";

export const withSwapWords = (command: Command): Command =>
  withWords(command, SWAP_FORM, "what is paid, in whole coins, and what is bought").addOption(
    slippageOption(),
  );

export const expiryOf = async (session: Session, text: string | undefined): Promise<Expiry | undefined> =>
  text === undefined ? undefined : readExpiry(text, (await session.chain.getBlock()).header);
