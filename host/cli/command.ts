// How a command declares itself and gets what it needs.
import { type Command, InvalidArgumentError } from "commander";
import type { NodeClient } from "../network/node-client";
import { interruptions, withOutcome } from "./outcome";
import { EmbeddedSession, NodeSession, openSession, type Session, type SessionOptions } from "./session";
import { type Streams, Terminal } from "./terminal";
import { noteUnusedOptions } from "./unused-options";

export interface Context<Options = object> {
  /** The command's options and the program's. */
  readonly options: Options & SessionOptions;
  readonly terminal: Terminal;
  /**
   * Opens the chain that the options name, with `changes` laid over them. It is closed when the command ends. Name in
   * `changes` any option for a node that the command also reads without one.
   */
  open(changes?: SessionOptions): Promise<Session>;
  /**
   * Aborts on the first SIGINT or SIGTERM, so that the command can end by itself. A second one ends it at once. With
   * `ifChainIsGone` it also aborts when the embedded chain is removed, and the command then fails.
   */
  stopSignal(also?: { ifChainIsGone: boolean }): AbortSignal;
}

export type Handler<Options, Arguments extends unknown[]> = (
  context: Context<Options>,
  ...args: Arguments
) => Promise<void>;

/** Where a program writes, and how it gets a chain. */
export interface Surroundings extends Streams {
  readonly openSession?: (options: SessionOptions) => Promise<Session>;
}

const WATCH_MS = 250;

const surroundingsByProgram = new WeakMap<Command, Surroundings>();

export const setSurroundings = (program: Command, surroundings: Surroundings): void =>
  void surroundingsByProgram.set(program, surroundings);

const surroundingsOf = (command: Command): Surroundings =>
  command.parent ? surroundingsOf(command.parent) : surroundingsByProgram.get(command)!;

export const examplesText = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((example) => `  limitbook ${example}`).join("\n")}`;

/** `usage` is as for commander's `command`, and the examples leave out "limitbook". */
export const addCommand = (
  parent: Command,
  usage: string,
  summary: string,
  examples: readonly string[],
): Command => parent.command(usage).description(summary).addHelpText("after", examplesText(examples));

/** Makes `handler` an action for commander. It gets the command's arguments after the context. */
export function action<Options, Arguments extends unknown[]>(
  handler: Handler<Options, Arguments>,
): (this: Command) => Promise<void> {
  return async function () {
    const options = this.optsWithGlobals() as Options & SessionOptions & { json?: boolean };
    const surroundings = surroundingsOf(this);
    const sessions: Session[] = [];
    const clients: NodeClient[] = [];
    const terminal = new Terminal(surroundings, options.json === true);
    let stop: AbortController | undefined;
    const stopListening = (): void => void process.off("SIGINT", onSignal).off("SIGTERM", onSignal);
    const listen = (): void => {
      stopListening();
      process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
    };
    const onSignal = (signal: NodeJS.Signals): void => {
      if (stop && !stop.signal.aborted) {
        // A listener cannot run while the embedded chain computes, so there the second signal is left alone.
        if (clients.length === 0) stopListening();
        return stop.abort();
      }
      stopListening();
      for (const { message, details } of clients.flatMap(interruptions)) terminal.error(message, details);
      // Ending by the signal itself tells a shell to stop its script too.
      process.kill(process.pid, signal);
    };
    let watch: NodeJS.Timeout | undefined;
    let gone: string | undefined;
    const stopIfGone = (): void => {
      if (stop!.signal.aborted) return;
      gone =
        sessions.map((session) => session instanceof EmbeddedSession && session.whyGone()).find(Boolean) ||
        undefined;
      if (gone) stop!.abort();
    };
    const context: Context<Options> = {
      options,
      terminal,
      open: async (changes = {}) => {
        const session = await (surroundings.openSession ?? openSession)({ ...options, ...changes });
        sessions.push(session);
        const warn = (warning: string): void => {
          session.warnings.push(warning);
          terminal.warn([warning]);
        };
        // A swap's file names its own chains, and the demo has its own.
        if (session instanceof EmbeddedSession && !("node" in changes) && !surroundings.openSession)
          noteUnusedOptions(this, session, changes, warn);
        if (session instanceof NodeSession) {
          clients.push(session.chain);
          session.chain.onOverpaying((warning) => {
            // The registry's price is no slip of the user's.
            if ((changes.gasPrice ?? options.gasPrice) !== undefined) warn(warning);
          });
          listen();
        }
        return session;
      },
      stopSignal(also) {
        if (also?.ifChainIsGone) watch ??= setInterval(stopIfGone, WATCH_MS);
        listen();
        return (stop ??= new AbortController()).signal;
      },
    };
    try {
      await handler(context, ...(this.processedArgs as Arguments));
      if (gone) throw new Error(gone);
    } catch (error) {
      throw withOutcome(error, clients);
    } finally {
      clearInterval(watch);
      stopListening();
      for (const session of sessions) await session.close();
    }
  };
}

/** A parser of an argument or an option, for commander. */
export const wholeNumber =
  (least: number, most = Number.MAX_SAFE_INTEGER) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number ${range}.`);
  };
