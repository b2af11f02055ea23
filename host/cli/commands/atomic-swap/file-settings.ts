// A party takes its chains from its file, so flags for a chain do nothing, and advice must name the file's fields.
import type { Command } from "commander";
import { typedOption } from "../../typed-options";

const FIELDS = ["home", "node", "chain", "chain_id", "prefix", "gas_price", "max_gas_price"];

const flagOf = (field: string): string => `--${field.replaceAll("_", "-")}`;
const optionOf = (field: string): string => field.replace(/_(.)/g, (_, first: string) => first.toUpperCase());

const OF_THE_ORDER_BOOK = ["from", "contract", "spare_fills"];

export const unusedFlagWarnings = (command: Command, file: string): string[] =>
  [...FIELDS, ...OF_THE_ORDER_BOOK]
    .filter((field) => typedOption(command, optionOf(field)) !== undefined)
    .map((field) => {
      const instead = FIELDS.includes(field) ? `: each chain's ${field} is the one in ${file}` : "";
      return `${flagOf(field)} has no effect here${instead}`;
    });

const FLAG = new RegExp(`(give )?(${FIELDS.map(flagOf).join("|")})(?![\\w-])`, "g");

/** As in "give --gas-price 1uusd", which becomes "set the file's gas_price to 1uusd". */
export const inFileWords = (text: string): string =>
  text.replace(FLAG, (_, give: string | undefined, flag: string) => {
    const field = `the file's ${FIELDS.find((each) => flagOf(each) === flag)}`;
    return give ? `set ${field} to` : field;
  });

/** It reads its file only when it starts. */
export function forRunningParty(text: string): string {
  const inFile = inFileWords(text);
  return inFile === text ? text : `${inFile} (after changing the file, start the party again)`;
}
