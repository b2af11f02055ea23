// Reads a scenario, and checks all of it before any of it runs.
import type { ChainOptions } from "../../chain";
import { addressPrefix, type Asset, coinsOf, MAX_AMOUNT } from "../../client/asset";
import type { Coin } from "../../client/chain-client";
import { isDenom } from "../../client/gas-price";
import { readChainOptions } from "./chain-options";
import { JsonFile, type Node } from "./json-tree";
import { render } from "./template";

export const MAX_SCENARIO_BYTES = 8 * 1_048_576;

const TRANSACTION = ["from?", "expect_error?"];

/** Each kind of step, and its fields besides the one that names it. */
const FIELDS = {
  upload: ["as?", ...TRANSACTION],
  instantiate: ["msg", "as?", "label?", "admin?", "funds?", ...TRANSACTION],
  execute: ["msg", "funds?", ...TRANSACTION],
  migrate: ["code", "msg", ...TRANSACTION],
  sudo: ["msg", "expect_error?"],
  query: ["msg", "expect?", "expect_error?"],
  fund: ["funds"],
  advance: [],
} as const;

export type StepKind = keyof typeof FIELDS;

/** A name that an earlier step or the accounts gave, or else an address or a code id as written. */
export type Reference = { readonly name: string } | { readonly literal: string };

export interface Step {
  readonly kind: StepKind;
  readonly line: number;
  /** The code, contract or account that the step is about; for an upload, the file. */
  readonly subject: Reference;
  readonly from?: Reference;
  readonly admin?: Reference;
  readonly code?: Reference;
  readonly as?: string;
  readonly label?: string;
  readonly funds: readonly Coin[];
  readonly msg?: Node;
  readonly expect?: Node;
  readonly expectError?: string;
  readonly blocks?: number;
  readonly seconds?: number;
}

export interface Scenario {
  readonly file: JsonFile;
  /** The rules of the embedded chain while the scenario runs. */
  readonly chain: ChainOptions | undefined;
  readonly accounts: readonly string[];
  readonly steps: readonly Step[];
}

type NameKind = "address" | "code";

class ScenarioReader {
  private readonly names = new Map<string, NameKind>();

  constructor(private readonly file: JsonFile) {}

  read(): Scenario {
    const { file } = this;
    const fields = this.fields(file.root, "a scenario", [
      "version?",
      "note?",
      "chain?",
      "accounts?",
      "steps",
    ]);
    const version = fields.get("version");
    if (version && file.sourceOf(version) !== "1")
      throw file.errorAt(
        version,
        `the version is ${file.sourceOf(version).slice(0, 20)}, and this release reads 1`,
      );
    const accounts = this.list(fields.get("accounts"), "accounts").map((node) =>
      this.define(node, "address"),
    );
    const chain = fields.has("chain") ? readChainOptions(file, fields.get("chain")!) : undefined;
    return {
      file,
      chain,
      accounts,
      steps: this.list(fields.get("steps"), "steps").map((node) => this.step(node)),
    };
  }

  private step(node: Node): Step {
    const { file } = this;
    const kinds = [...file.fields(node, "a step").keys()].filter((key) =>
      Object.hasOwn(FIELDS, key),
    ) as StepKind[];
    if (kinds.length !== 1)
      throw file.errorAt(node, `a step must have exactly one of ${Object.keys(FIELDS).join(", ")}`);
    const [kind] = kinds;
    const fields = this.fields(node, `the ${kind} step`, [kind, ...FIELDS[kind], "note?"]);
    const optional = <T>(key: string, read: (value: Node) => T): T | undefined =>
      fields.has(key) ? read(fields.get(key)!) : undefined;
    for (const other of ["as", "expect"]) {
      if (fields.has("expect_error") && fields.has(other)) {
        throw file.errorAt(node, `a step that is to fail cannot have "${other}"`);
      }
    }
    const subject = fields.get(kind)!;
    return {
      kind,
      line: file.lineOf(node),
      ...(kind === "advance" ? this.span(subject) : { subject: this.subject(kind, subject) }),
      from: optional("from", (value) => this.reference(value, "address")),
      admin: optional("admin", (value) => this.reference(value, "address")),
      code: optional("code", (value) => this.reference(value, "code")),
      label: optional("label", (value) => this.text(value, "a label")),
      funds: optional("funds", (value) => this.coins(value)) ?? [],
      msg: optional("msg", (value) => this.template(value)),
      expect: optional("expect", (value) => this.template(value)),
      expectError: optional("expect_error", (value) => this.text(value, "expect_error")),
      // Last, so that a step cannot use its own name.
      as: optional("as", (value) => this.define(value, kind === "upload" ? "code" : "address")),
    };
  }

  private subject(kind: StepKind, node: Node): Reference {
    if (kind === "upload") return { literal: this.text(node, "a file's path") };
    return this.reference(node, kind === "instantiate" ? "code" : "address");
  }

  private span(node: Node): Pick<Step, "subject" | "blocks" | "seconds"> {
    const fields = [...this.fields(node, "advance", ["blocks?", "seconds?"])];
    if (fields.length !== 1) throw this.file.errorAt(node, 'advance takes either "blocks" or "seconds"');
    const [[unit, count]] = fields;
    return { subject: { literal: `${this.count(count)} ${unit}` }, [unit]: this.count(count) };
  }

  private count(node: Node): number {
    if (/^[1-9]\d{0,9}$/.test(this.file.sourceOf(node))) return node.value;
    throw this.file.errorAt(node, "expected a whole number from 1 to 9999999999");
  }

  private reference(node: Node, kind: NameKind): Reference {
    if (kind === "code" && node.type === "number") return { literal: String(this.count(node)) };
    const text = this.text(node, kind === "code" ? "a code" : "an address");
    if (kind === "address" && addressPrefix(text)) return { literal: text };
    const name = text.replace(/^\$/, "");
    if (this.kindOf(name, node) !== kind)
      throw this.file.errorAt(node, `${text} is not ${kind === "code" ? "a code" : "an address"}`);
    return { name };
  }

  private kindOf(name: string, place: Node): NameKind {
    const kind = this.names.get(name);
    if (kind) return kind;
    throw this.file.errorAt(
      place,
      `${JSON.stringify(name.slice(0, 80))} is not in "accounts", and no earlier step has it in "as"`,
    );
  }

  private define(node: Node, kind: NameKind): string {
    const name = this.text(node, "a name");
    if (!/^[a-z][\w-]{0,31}$/i.test(name))
      throw this.file.errorAt(node, "a name is a letter, then up to 31 letters, digits, _ or -");
    if (this.names.has(name)) throw this.file.errorAt(node, `the name ${name} is taken`);
    this.names.set(name, kind);
    return name;
  }

  private template(node: Node): Node {
    render(this.file, node, (name, place) => this.kindOf(name, place));
    return node;
  }

  /** As wasmd's command takes them: "100uusd,5uatom". */
  private coins(node: Node): Coin[] {
    const assets = new Map<string, Asset>();
    for (const part of this.text(node, "funds").split(",")) {
      const [, digits, denom = ""] = /^(\d{1,39})(\D.*)$/.exec(part.trim()) ?? [];
      if (!isDenom(denom) || /^e\d/i.test(denom) || BigInt(digits) > MAX_AMOUNT || assets.has(denom)) {
        throw this.file.errorAt(
          node,
          'funds must be like "100uusd" or "100uusd,5uatom": whole units below 2^128, each denom once',
        );
      }
      assets.set(denom, { denom, amount: BigInt(digits) });
    }
    return coinsOf([...assets.values()]);
  }

  private text(node: Node, what: string): string {
    if (node.type === "string" && node.value !== "") return node.value;
    throw this.file.errorAt(node, `${what} must be a string that is not empty`);
  }

  private list(node: Node | undefined, what: string): Node[] {
    if (node && node.type !== "array") throw this.file.errorAt(node, `${what} must be a list`);
    return node?.children ?? [];
  }

  /** `allowed` marks the optional ones with a question mark. */
  private fields(node: Node, what: string, allowed: readonly string[]): Map<string, Node> {
    const fields = this.file.fields(node, what);
    const keys = allowed.map((key) => key.replace("?", ""));
    for (const [key, value] of fields) {
      if (keys.includes(key)) continue;
      throw this.file.errorAt(
        value.parent!,
        `${what} has no field ${JSON.stringify(key.slice(0, 80))}; it takes ${keys.join(", ")}`,
      );
    }
    const missing = allowed.find((key) => !key.endsWith("?") && !fields.has(key));
    if (missing) throw this.file.errorAt(node, `${what} needs the field "${missing}"`);
    return fields;
  }
}

export const readScenario = (text: string, name: string): Scenario =>
  new ScenarioReader(new JsonFile(text, name)).read();
