// A party's progress. It is stored before the step that it announces, and the chains say how far that got.
import { existsSync, renameSync } from "node:fs";
import { stringifyExact } from "../board/exact-json";
import {
  bech32Address,
  integer,
  list,
  object,
  optional,
  type Read,
  type Shape,
  text,
  word,
} from "../board/shape";
import { StoredFormat } from "../board/stored-file";
import { claimRecord } from "./record-claim";
import { isOutcome, OUTCOMES, WORKING_STAGES, type WorkingStage } from "./rules/step";
import { connection, side } from "./sides";
import { account, bytes32, leg, nanos, terms } from "./terms";

/** Its leg checks it. */
const notes: Shape<unknown> = (value) =>
  value === undefined ? undefined : JSON.parse(stringifyExact(value));

const costs = {
  /** What the last spend paid, where its fee came out of the lock. */
  payout: optional(object({ transaction: text, address: text, amount: text })),
  /** What took back the coins of a funding that got into no block. */
  cancellation: optional(object({ transaction: text, address: text, fee: text })),
};

const shape = object({
  role: word("maker", "taker"),
  board: bech32Address,
  owner: bech32Address,
  stage: word("listening", "asking", ...WORKING_STAGES, "closing", ...OUTCOMES),
  terms: optional(terms),
  secret: optional(bytes32),
  /** The maker's: accounts of takers who did not finish. */
  barred: optional(list(object({ address: account, until: nanos }))),

  // Version 2 added the rest. `maker` and `taker` name a leg by the party that pays it.
  notes: optional(object({ maker: notes, taker: notes })),
  /** All but the key that a recovery needs. */
  settings: optional(
    object({ maker: side, taker: side, board: optional(connection), margin_seconds: integer(1) }),
  ),
  /** For `status`: why the last try to send failed, or with `nothing` why the party holds back. */
  trouble: optional(object({ sending: word("lock", "redeem", "refund", "nothing"), cause: text })),
  /** From `recover --to`. For this swap it holds over any `payout_address`. */
  pay_to: optional(text),
  ...costs,
  /** The maker's last swap that moved its funds and ended without a trade. */
  earlier: optional(object({ outcome: word("refunded", "abandoned"), paid: leg, ...costs })),
  /** Of a party that was paid, and whose own lock came back to it as well. */
  own_lock: optional(word("refunded")),
});

type Required = "role" | "board" | "owner" | "stage";
export type SwapRecord = Pick<Read<typeof shape>, Required> & Partial<Read<typeof shape>>;

export interface RecordStore {
  readonly path: string;
  load(): SwapRecord | undefined;
  save(record: SwapRecord): void;
}

export interface RecordFile extends RecordStore {
  /** Moves the record out of the way of a new swap, and gives its new path. */
  archive(): string;
  close(): void;
}

export const RECORD_FORMAT = "limitbook-swap";
const FORMAT = new StoredFormat<SwapRecord>(RECORD_FORMAT, 2, shape);

/** Whether its party does no more with it unasked. A cancelled funding has cost a fee, as a refund has. */
export const hasEnded = ({ stage, cancellation }: SwapRecord): boolean =>
  stage === "traded" || stage === "refunded" || stage === "lost" || (stage === "abandoned" && !!cancellation);

export const isUnderWay = (record: SwapRecord): boolean => !!record.terms && !isOutcome(record.stage);

/** The stage at which to look at the chains afresh, whatever the record holds to be over. */
export function workingStageOf({ role, stage, secret }: SwapRecord): WorkingStage {
  if (stage === "holding" || stage === "locking" || stage === "redeeming" || stage === "revealed")
    return stage;
  if (role === "maker") return secret ? "redeeming" : "locking";
  return stage === "traded" || stage === "lost" ? "revealed" : "locking";
}

export function readRecord(path: string): SwapRecord | undefined {
  const found = FORMAT.read(path);
  if (!found) return undefined;
  const lacksTerms = !found.terms && found.stage !== "listening" && found.stage !== "asking";
  const lacksSecret = !found.secret && (found.role === "taker" || found.stage === "redeeming");
  if (!lacksTerms && !lacksSecret) return found;
  throw new Error(`cannot open ${path}: the stage ${found.stage} needs ${lacksTerms ? "terms" : "a secret"}`);
}

/** For one process at a time: a second could overwrite the secret of a lock that the first has made. */
export function openRecordFile(path: string): RecordFile {
  const close = claimRecord(path);
  return {
    path,
    load: () => readRecord(path),
    save: (content) => FORMAT.write(path, content),
    archive() {
      const numbered = (number: number): string => path.replace(/(\.json)?$/i, `.${number}$1`);
      let number = 1;
      while (existsSync(numbered(number))) number++;
      renameSync(path, numbered(number));
      return numbered(number);
    },
    close,
  };
}
