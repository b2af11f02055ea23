// A transaction's gas limit, from its simulation.
import { fromBase64, fromUtf8 } from "@cosmjs/encoding";
import type { EncodeObject } from "../client/chain-client";
import { isRecord } from "../chain/rules";

/** One more fill, with its maker's payout, rounded up. Some chains charge 60,000 for each call to a token. */
export const FILL_GAS = { coins: 45_000, token: 110_000 };

/** One operation of a batch, with a payout in a token, rounded up. */
export const SKIPPED_GAS = 120_000;

export interface Simulation {
  readonly gasUsed: number;
  readonly events: readonly { readonly type: string }[];
}

/** A message may be for any contract, so nothing is assumed of it. */
function parseObject(bytes: () => Uint8Array): Record<string, unknown> {
  try {
    const json: unknown = JSON.parse(fromUtf8(bytes()));
    return isRecord(json) ? json : {};
  } catch {
    return {};
  }
}

/** Whether an order book's message takes whatever orders it finds. A pool's `swap` names no asset to ask for. */
function mayTakeOrders(msg: unknown): boolean {
  const [name, fields] = (isRecord(msg) && Object.entries(msg)[0]) || [];
  if (!isRecord(fields)) return false;
  if (name === "batch") return Array.isArray(fields.operations) && fields.operations.some(mayTakeOrders);
  if (name === "swap") return "ask_asset_info" in fields;
  if (name === "match_orders") return true;
  if (name !== "place_order" && name !== "submit_order" && name !== "update_order") return false;
  const isPriced = "price" in fields || "quantity" in fields;
  const execution = fields.execution ?? (isPriced ? "match" : "rest");
  return execution !== "rest" && execution !== "post_only";
}

function gasPerFill({ typeUrl, value }: EncodeObject): number {
  if (typeUrl !== "/cosmwasm.wasm.v1.MsgExecuteContract") return 0;
  const msg = parseObject(() => value.msg);
  const { send } = msg;
  if (isRecord(send))
    return mayTakeOrders(parseObject(() => fromBase64(String(send.msg)))) ? FILL_GAS.token : 0;
  if (!mayTakeOrders(msg)) return 0;
  // An update names no asset, so its makers may be paid in a token.
  return /"(token|update_order)":/.test(JSON.stringify(msg)) ? FILL_GAS.token : FILL_GAS.coins;
}

/**
 * Makers may join between the simulation and the block. A multiple of a small estimate does not pay for them,
 * so each message that takes orders gets room for `spareFills` more. An optional operation that the simulation
 * skipped took almost no gas there, and may run in the block.
 */
export function gasLimitOf(
  { gasUsed, events }: Simulation,
  messages: readonly EncodeObject[],
  multiplier: number,
  spareFills: number,
): bigint {
  const room = spareFills * messages.reduce((sum, message) => sum + gasPerFill(message), 0);
  const skipped = events.filter(({ type }) => type === "wasm-skip").length;
  return BigInt(Math.ceil(gasUsed * multiplier) + room + skipped * SKIPPED_GAS);
}
