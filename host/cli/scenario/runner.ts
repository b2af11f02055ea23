import { dirname, resolve } from "node:path";
import { readUserBytes } from "../../board/user-file";
import type { CallTrace } from "../../chain";
import type { TxResult } from "../../client/chain-client";
import { isUnconfirmed, isUnreachable, reasonOf } from "../../client/errors";
import { wasmFiles } from "../../client/wasm-files";
import { EmbeddedSession, requireEmbedded, type Session } from "../session";
import { oraiswapWasm } from "../test-market";
import { JsonFile, type Node } from "./json-tree";
import { type Messenger, messengerOf } from "./messenger";
import type { Reference, Scenario, Step } from "./scenario";
import { difference, render } from "./template";

export interface StepResult {
  readonly gasUsed?: bigint;
  readonly trace?: readonly CallTrace[];
  readonly height?: number;
  readonly transactionHash?: string;
  readonly events?: TxResult["events"];
  readonly codeId?: number;
  readonly address?: string;
  /** A query's answer as compact JSON. */
  readonly answer?: string;
  /** Why the chain refused. */
  readonly error?: string;
  /** How the step fell short of what the scenario expects. */
  readonly failure?: string;
}

/** Above what chains accept, which they check themselves. */
const MAX_WASM_FILE_BYTES = 4 * 1_048_576;

const SHIPPED: Readonly<Record<string, () => string>> = {
  "limitbook:limit_order": () => wasmFiles.limitOrder,
  "limitbook:order_board": () => wasmFiles.orderBoard,
  "limitbook:swap_lock": () => wasmFiles.swapLock,
  "limitbook:cw20": () => oraiswapWasm("token"),
};

export const nameIn = (reference: Reference): string =>
  "name" in reference ? reference.name : reference.literal;

const summary = ({ gasUsed, trace, height, transactionHash, events }: TxResult): StepResult => ({
  gasUsed,
  trace,
  height,
  transactionHash,
  events,
});

export class Runner {
  private readonly values = new Map<string, string | number>();
  private readonly wasmByPath = new Map<string, Buffer>();
  private readonly messenger: Messenger;

  /** Throws if a step cannot run here, before any has. */
  constructor(
    private readonly scenario: Scenario,
    private readonly session: Session,
  ) {
    this.messenger = messengerOf(session);
    for (const step of scenario.steps) {
      try {
        this.prepare(step);
      } catch (error) {
        throw new Error(`${scenario.file.name}, line ${step.line}: ${reasonOf(error)}`, { cause: error });
      }
    }
  }

  /** On a node, the first account is the mnemonic's, and there can be no other. */
  async openAccounts(): Promise<void> {
    const { session, scenario } = this;
    const isEmbedded = session instanceof EmbeddedSession;
    if (!isEmbedded && scenario.accounts.length > 1) {
      throw new Error(
        `${scenario.file.name} has ${scenario.accounts.length} accounts, and --node signs for one`,
      );
    }
    for (const name of scenario.accounts) {
      if (isEmbedded) await session.addAccount(name);
      this.values.set(name, isEmbedded ? session.address(name) : session.sender());
    }
  }

  namesByAddress(): Record<string, string> {
    return Object.fromEntries(
      [...this.values].flatMap(([name, value]) => (typeof value === "string" ? [[value, name]] : [])),
    );
  }

  async run(step: Step): Promise<StepResult> {
    const { expectError } = step;
    let result: StepResult;
    try {
      result = await this.perform(step);
    } catch (thrown) {
      const { gasUsed, trace } = thrown as StepResult;
      const error = reasonOf(thrown);
      const isRefusal = !isUnreachable(thrown) && !isUnconfirmed(thrown);
      if (expectError === undefined || !isRefusal) return { gasUsed, trace, error, failure: error };
      const failure = error.includes(expectError)
        ? undefined
        : `expected the error "${expectError}", not: ${error}`;
      return { gasUsed, trace, error, failure };
    }
    return expectError === undefined
      ? result
      : { ...result, failure: `expected the error "${expectError}", but the step succeeded` };
  }

  private prepare({ kind, subject }: Step): void {
    if (kind === "fund" || kind === "advance" || kind === "sudo") requireEmbedded(this.session, kind);
    const path = nameIn(subject);
    if (kind !== "upload" || this.wasmByPath.has(path)) return;
    if (path.startsWith("limitbook:") && !SHIPPED[path]) {
      throw new Error(`there is no ${path}; the package has ${Object.keys(SHIPPED).join(", ")}`);
    }
    const file = path.startsWith("limitbook:")
      ? SHIPPED[path]()
      : resolve(dirname(this.scenario.file.name), path);
    const limit = Math.max(MAX_WASM_FILE_BYTES, this.scenario.chain?.maxWasmBytes ?? 0);
    this.wasmByPath.set(path, Buffer.from(readUserBytes(file, limit)));
  }

  private valueOf(reference: Reference): string {
    return "name" in reference ? String(this.values.get(reference.name)) : reference.literal;
  }

  private render(node: Node): string {
    return render(this.scenario.file, node, (name) => JSON.stringify(this.values.get(name)));
  }

  private senderOf({ from }: Step): string {
    if (from) return this.valueOf(from);
    const [first] = this.scenario.accounts;
    return first === undefined ? this.session.sender() : this.valueOf({ name: first });
  }

  private async perform(step: Step): Promise<StepResult> {
    const { kind, funds } = step;
    const subject = this.valueOf(step.subject);
    if (kind === "fund" || kind === "advance") {
      const { chain } = requireEmbedded(this.session, kind);
      if (kind === "fund") await chain.mint(subject, funds);
      else await (step.blocks ? chain.advanceBlocks(step.blocks) : chain.advanceTime(step.seconds!));
      return {};
    }
    if (kind === "upload") {
      const result = await this.session.chain.upload(
        this.senderOf(step),
        this.wasmByPath.get(subject)!,
        "auto",
      );
      if (step.as) this.values.set(step.as, result.codeId);
      return { ...summary(result), codeId: result.codeId };
    }
    const msg = Buffer.from(this.render(step.msg!));
    if (kind === "query") return this.query(step, msg, subject);
    if (kind === "sudo") return summary(await requireEmbedded(this.session, kind).chain.sudo(subject, msg));
    const call = { sender: this.senderOf(step), msg, funds };
    if (kind === "execute") return summary(await this.messenger.execute(call, subject));
    if (kind === "migrate")
      return summary(await this.messenger.migrate(call, subject, Number(this.valueOf(step.code!))));
    const label = step.label ?? step.as ?? "scenario";
    const result = await this.messenger.instantiate(
      call,
      Number(subject),
      label,
      step.admin && this.valueOf(step.admin),
    );
    const { attributes } = result.events.find(({ type }) => type === "instantiate")!;
    const address = attributes.find(({ key }) => key === "_contract_address")!.value;
    if (step.as) this.values.set(step.as, address);
    return { ...summary(result), address };
  }

  private async query({ expect }: Step, msg: Uint8Array, contract: string): Promise<StepResult> {
    const { data, gasUsed, trace } = await this.messenger.query(msg, contract);
    const answer = new JsonFile(Buffer.from(data).toString(), "the answer");
    const failure = expect && difference(new JsonFile(this.render(expect), "expect"), answer);
    // Valid JSON has these characters only between its tokens.
    return { gasUsed, trace, answer: answer.text.replace(/[\n\r\t]/g, ""), failure };
  }
}
