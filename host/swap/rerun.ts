// What a party does with the record of a swap that has ended.
import type { PartySetup } from "./party";
import { hasEnded, isUnderWay, type RecordFile, type SwapRecord } from "./record";
import { isOnBitcoin, type Role, ROLES } from "./terms";

/** A chain that was started afresh can list an order under the number of an old one. */
async function isOnChain({ terms }: SwapRecord, { purses }: PartySetup): Promise<boolean> {
  const payer = ROLES.find((each) => !isOnBitcoin(terms![each]));
  if (!payer) return true;
  const leg = purses[payer][0].legOf(terms!, payer, { read: () => undefined, write: () => {} });
  return !["absent", "missed"].includes((await leg.inspect()).state);
}

/** A maker that was paid and then stopped has nothing left to do once a later order has taken its order's place. */
async function isOvertaken({ stage, owner, terms }: SwapRecord, { board }: PartySetup): Promise<boolean> {
  const listed = stage === "closing" ? await board.order(owner).catch(() => undefined) : undefined;
  return listed !== undefined && listed.sequence !== terms!.order.sequence;
}

/**
 * Whether the record is of an ended swap that is still to be reported. A new order is never taken unasked: anyone can
 * list one under any refund address, and a supervisor reruns a command by itself.
 */
export async function checkRerun(
  role: Role,
  setup: PartySetup,
  store: RecordFile,
  isAskedAgain: boolean,
): Promise<boolean> {
  const found = store.load();
  // Its party refuses a record that is not its own.
  if (!found || found.role !== role) return false;
  const { owner } = setup.order;
  const record = (await isOvertaken(found, setup)) ? { ...found, stage: "traded" as const } : found;
  if (!hasEnded(record)) {
    if (isAskedAgain && isUnderWay(record))
      setup.voice.alert(
        "--again has no effect: the swap in the record is under way, and this run finishes that one",
      );
    return false;
  }
  const listed = await setup.board.order(owner);
  const isSameOrder =
    listed?.sequence === record.terms!.order.sequence &&
    (record.stage !== "traded" || (role === "taker" && (await isOnChain(record, setup))));
  if (!isAskedAgain) {
    if (!listed || isSameOrder) return true;
    throw new Error(
      `nothing was traded now: ${store.path} is the record of an earlier swap, which ended as ${record.stage}, ` +
        `and ${owner} has listed an order since; to swap that one too, give --again`,
    );
  }
  if (!listed || (isSameOrder && record.stage === "traded")) {
    throw new Error(
      `nothing was traded now: the swap in ${store.path} ended as ${record.stage}, and ${owner} has no new order on the board`,
    );
  }
  setup.voice.log(`the record of the earlier swap is now ${store.archive()}`);
  return false;
}
