// Tells the program's options that were typed from those that the environment or a default gave.
import type { Command } from "commander";

const REPEATED = ["home", "contract", "from"];

export const typedOption = (command: Command, name: string): string | undefined =>
  command.getOptionValueSourceWithGlobals(name) === "cli"
    ? String(command.optsWithGlobals()[name])
    : undefined;

/** Scripts give every command the same --from, so it cannot narrow a list. A person is told that it does not. */
export function fromNotice(command: Command): string[] {
  const from = typedOption(command, "from");
  if (from === undefined) return [];
  const advice = `for one account, run "limitbook ${command.name()} ${from}"`;
  return [`--from only chooses who sends, so this lists every account; ${advice}`];
}

const forShell = (text: string): string =>
  /^[\w./:@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** The typed options that choose the book and the sender. A node's address is not repeated, as it may hold a key. */
export const typedSettings = (command: Command): string[] =>
  REPEATED.flatMap((name) => {
    const value = typedOption(command, name);
    return value === undefined ? [] : [`--${name}`, forShell(value)];
  });
