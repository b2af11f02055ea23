// Tells the program's options that were typed from those that the environment or a default gave.
import type { Command } from "commander";

const REPEATED = ["home", "contract", "from"];

/** Scripts keep LIMITBOOK_FROM set for the commands that send, so only a typed --from may narrow a list. */
export const typedOption = (command: Command, name: string): string | undefined =>
  command.getOptionValueSourceWithGlobals(name) === "cli"
    ? String(command.optsWithGlobals()[name])
    : undefined;

const forShell = (text: string): string =>
  /^[\w./:@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** The typed options that choose the book and the sender. A node's address is not repeated, as it may hold a key. */
export const typedSettings = (command: Command): string[] =>
  REPEATED.flatMap((name) => {
    const value = typedOption(command, name);
    return value === undefined ? [] : [`--${name}`, forShell(value)];
  });
