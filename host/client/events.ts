import type { TxEvent } from "./chain-client";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** The attributes of each event of one type that this contract, and no look-alike, emitted. */
export function contractEvents(events: readonly TxEvent[], contract: string, type: string): Attributes[] {
  return events
    .filter((event) => event.type === type)
    .map((event): Attributes => Object.fromEntries(event.attributes.map(({ key, value }) => [key, value])))
    .filter((attributes) => attributes._contract_address === contract);
}
