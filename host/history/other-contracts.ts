// A book's events tell only its own part of a transaction. A keeper's other leg, for one, is in a pool.
import type { TxEvent } from "../client/chain-client";

const TOKEN_ACTIONS = [
  "transfer",
  "transfer_from",
  "send",
  "send_from",
  "increase_allowance",
  "decrease_allowance",
];

/** The contracts that a transaction ran besides the book, without the tokens that it only moved. */
export function otherContractsIn(events: readonly TxEvent[], book: string): string[] {
  const [executed, tokens] = [new Set<string>(), new Set<string>()];
  for (const { type, attributes } of events) {
    if (type !== "execute" && type !== "wasm") continue;
    const valueOf = (name: string): string => attributes.find(({ key }) => key === name)?.value ?? "";
    if (type === "execute") executed.add(valueOf("_contract_address"));
    else if (TOKEN_ACTIONS.includes(valueOf("action"))) tokens.add(valueOf("_contract_address"));
  }
  return [...executed].filter((address) => address !== book && !tokens.has(address));
}
