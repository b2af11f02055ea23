// Works out what must be sent along with operations on one's own orders.
import { amountJson, type Asset, sameAsset, withAmount } from "./asset";
import type { Operation, Order } from "./limit-order-types";

/** By how much an operation changes what its owner has locked. */
interface Change {
  readonly operation: Operation;
  readonly locks: Asset;
}

export interface FundedBatch {
  readonly operations: readonly Operation[];
  readonly funds: readonly Asset[];
}

const canTrade = (operation: Operation): boolean =>
  "submit" in operation && !["rest", "post_only"].includes(operation.submit.execution ?? "rest");

const checked = (amount: bigint): bigint => BigInt(amountJson(amount));

async function changesOf(
  operations: readonly Operation[],
  readOrder: (id: number) => Promise<Order>,
): Promise<Change[]> {
  const lockedById = new Map<number, Asset>();
  const changes: Change[] = [];
  for (const operation of operations) {
    if ("submit" in operation) {
      changes.push({
        operation,
        locks: withAmount(operation.submit.offer, checked(operation.submit.offer.amount)),
      });
      continue;
    }
    const id = "cancel" in operation ? operation.cancel : operation.update.orderId;
    const before: Asset = lockedById.get(id) ?? leftOf(await readOrder(id));
    const after = "cancel" in operation ? 0n : checked(operation.update.offerAmount ?? before.amount);
    lockedById.set(id, withAmount(before, after));
    changes.push({ operation, locks: withAmount(before, after - before.amount) });
  }
  return changes;
}

const leftOf = (order: Order): Asset => withAmount(order.offer, order.offerLeft);

/** Each asset's net need at the end, or its need when an order trades if that is more. */
function fundsFor(changes: readonly Change[]): Asset[] {
  const tallies: { asset: Asset; net: bigint; need: bigint }[] = [];
  for (const [index, { operation, locks }] of changes.entries()) {
    const tally = tallies.find(({ asset }) => sameAsset(asset, locks));
    if (tally) tally.net += locks.amount;
    else tallies.push({ asset: locks, net: locks.amount, need: 0n });
    if (!canTrade(operation) && index < changes.length - 1) continue;
    for (const tally of tallies) if (tally.net > tally.need) tally.need = tally.net;
  }
  return tallies.filter(({ need }) => need > 0n).map(({ asset, need }) => withAmount(asset, need));
}

/** A message that brings a token is that token's hook, which may act only on orders that offer it. */
function fitsOneMessage(changes: readonly Change[]): boolean {
  const token = fundsFor(changes).find((asset) => "token" in asset);
  return !token || changes.every(({ locks }) => sameAsset(locks, token));
}

/** The operations in their order, as one message or, where tokens must be brought in, as several. */
export async function fundBatches(
  operations: readonly Operation[],
  readOrder: (id: number) => Promise<Order>,
): Promise<FundedBatch[]> {
  const changes = await changesOf(operations, readOrder);
  const batches: FundedBatch[] = [];
  do {
    let count = changes.length;
    while (!fitsOneMessage(changes.slice(0, count))) count--;
    const taken = changes.splice(0, count);
    batches.push({ operations: taken.map(({ operation }) => operation), funds: fundsFor(taken) });
  } while (changes.length > 0);
  return batches;
}
