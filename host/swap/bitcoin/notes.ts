// A Bitcoin leg's part of the swap's record. It is a stored format: a change needs a new version.
import { parseExact } from "../../board/exact-json";
import { integer, list, matching, object, optional, type Read, text, word } from "../../board/shape";
import type { Notebook } from "../leg";
import { bytes32 } from "../terms";
import { type Coin, isOutpoint, whole } from "./answers";
import { STEPS } from "./fees";
import type { Trail } from "./trail";
import { PURPOSES } from "./transaction";

const VERSION = 1;

const units = matching((value) => /^(0|[1-9]\d{0,18})$/.test(value), "an amount, as a string of digits");
const outpoint = matching(isOutpoint, "a coin of the form TXID:INDEX");

/** An output to the lock's address. It is `from` the sender if the sender's key signed for it. */
const payment = object({
  outpoint,
  amount: units,
  height: whole,
  maturity: whole,
  from: word("sender", "other"),
});

/** A spend of a payment, or of one of the funding's coins. */
const spend = object({
  outpoint,
  txid: bytes32,
  height: whole,
  kind: word("redeem", "other"),
  payout: optional(object({ address: text, amount: units })),
});

/** The last version of the last transaction that was sent, with the height and the hurry of that time. */
const sent = object({
  purpose: word(...PURPOSES),
  txid: bytes32,
  fee: units,
  height: whole,
  step: integer(0, STEPS),
});

const notes = object({
  version: integer(VERSION, VERSION),
  trail: list(object({ height: whole, hash: bytes32 })),
  payments: list(payment),
  spends: list(spend),
  /** Every version of the funding spends exactly these. They are stored before any is signed. */
  funding: optional(list(object({ outpoint, amount: units }))),
  sent: optional(sent),
  /** Once seen it stays, whatever becomes of the transaction that showed it. */
  secret: optional(bytes32),
});

export type Payment = Read<typeof payment>;
export type Spend = Read<typeof spend>;
export type Sent = Read<typeof sent>;
export type Notes = Omit<Read<typeof notes>, "trail"> & { trail: Trail };

export const firstNotesAt = (trail: Trail): unknown => ({
  version: VERSION,
  trail,
  payments: [],
  spends: [],
});

export const coinOf = ({ outpoint, amount }: { outpoint: string; amount: string }): Coin => ({
  outpoint,
  amount: BigInt(amount),
});

function parseNotes(json: string): Notes {
  try {
    const parsed = notes(parseExact(json), "notes");
    if (parsed.trail.length === 0 || parsed.funding?.length === 0) throw new Error("a list is empty");
    return parsed;
  } catch (error) {
    throw new Error(
      `the record's notes on Bitcoin are damaged, or of a later release: ${(error as Error).message}`,
      {
        cause: error,
      },
    );
  }
}

/** Checked notes. It remembers what was saved, so that a notebook that stores nothing still keeps its place. */
export class NoteKeeper {
  private lastRead?: string;
  private notes?: Notes;

  constructor(private readonly notebook: Notebook) {}

  get current(): Notes {
    const json = JSON.stringify(this.notebook.read() ?? null);
    if (json !== this.lastRead) this.notes = parseNotes(json);
    this.lastRead = json;
    return this.notes!;
  }

  save(changes: Partial<Notes>): void {
    const before = this.current;
    const after = { ...before, ...changes };
    const json = JSON.stringify(after);
    if (json === JSON.stringify(before)) return;
    this.notebook.write(JSON.parse(json));
    this.notes = after;
  }
}
