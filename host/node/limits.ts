import type { Settings } from "../chain/settings";

/** Every bound of the node. docs/node.md states them. */
export const LIMITS = {
  /** Added to the size of the largest transaction in hexadecimal, for an HTTP body or a websocket message. */
  bodySpareBytes: 65_536,
  batchCalls: 100,
  /** Once a batch's answers are this large, its later calls are not run. */
  batchAnswerBytes: 32 * 2 ** 20,
  /** On each of the two ports. */
  connections: 500,
  websockets: 100,
  /** For one websocket, as on wasmd. */
  subscriptions: 5,
  queryCharacters: 512,
  /** A websocket that leaves this much unread is closed. */
  unreadBytes: 16 * 2 ** 20,
  requestMs: 30_000,
  idleMs: 65_000,
  /** How long `broadcast_tx_commit` waits for the timer. */
  commitWaitMs: 10_000,
  /** Contracts run on the thread that answers, so no transaction may hold it for long. */
  txGas: 100_000_000,
  mempoolTxs: 5_000,
  /** The size of a block on wasmd, so that the next block takes the whole mempool. */
  mempoolBytes: 22_020_096,
  searchPage: 100,
  faucetGrantsPerMinute: 60,
} as const;

/** A node that takes larger code must let its upload through, with a client's usual margin. */
export const maxTxGas = ({ extraUploadGas }: Settings): number => LIMITS.txGas + 2 * extraUploadGas;
