// Turns a wish into a preview: its figures, and with a wallet the very transaction that would be signed.
import { computed, effect, signal } from "@preact/signals";
import { type Intent, marketKey, type Quote, toWire } from "../../wire";
import { cancelling, type Deed, deedOf } from "../core/deeds";
import { type Cost, shortfallOf } from "../core/funds";
import { BLANK_TICKET, onAnotherMarket, readTicket, withFunds } from "../core/ticket";
import type { Prepared } from "../signing/trader";
import { announce, endings, send } from "./activity";
import { isLive, setup } from "./connection";
import { bookText, chosenKey, market, pricedMarket } from "./market";
import { ask, type Live, live } from "./server";
import { account, address, wallet, wordsFor } from "./wallet";

export interface Preview {
  readonly deed: Deed;
  /** These two are there if a wallet can send it. */
  readonly prepared?: Prepared;
  readonly fee?: Cost;
  /** Why it cannot be sent. */
  readonly problem?: string;
}

export async function previewOf(deed: Deed): Promise<Preview> {
  const [trader, holdings] = [wallet.value?.trader, account.value.value?.holdings];
  if (!trader || !holdings) return { deed };
  const lacking = shortfallOf(holdings, deed.cost);
  if (lacking) return { deed, problem: lacking };
  try {
    const prepared = await trader.prepare(deed);
    const fee = { currency: setup.value!.feeCoin!, units: prepared.fee.amount };
    const problem = shortfallOf(holdings, deed.cost, fee);
    return problem
      ? { deed, fee, problem }
      : { deed: deed.carrying?.(prepared.carried) ?? deed, fee, prepared };
  } catch (error) {
    return { deed, problem: wordsFor(error) };
  }
}

export const quoted = async (key: string, intent: Intent): Promise<Deed> =>
  deedOf(await ask<Quote>("quote", {}, { market: key, intent, sender: address.value }));

const fundsText = computed(() => toWire(account.value.value ?? null));
const TYPING_PAUSE_MS = 150;

/** There is none while the chain is out of sight, since it could not be called current. */
export const livePreview = <Wish>(
  wish: () => Wish | undefined,
  deedFor: (wish: Wish) => Deed | Promise<Deed>,
): Live<Preview> =>
  live(
    () => {
      const wished = isLive.value ? wish() : undefined;
      return wished === undefined ? undefined : { wished, sender: address.value };
    },
    async ({ wished }) => previewOf(await deedFor(wished)),
    () => [bookText.value, fundsText.value, endings.value],
    TYPING_PAUSE_MS,
  );

export const ticket = signal(BLANK_TICKET);
export const reading = computed(() => pricedMarket.value && readTicket(ticket.value, pricedMarket.value));

export const orderPreview = livePreview(
  () => reading.value?.intent && { key: marketKey(market.value!), intent: reading.value.intent },
  ({ key, intent }) => quoted(key, intent),
);

effect(() => {
  void chosenKey.value;
  ticket.value = onAnotherMarket(ticket.peek());
});

effect(() => {
  const holdings = account.value.value?.holdings;
  if (market.value && holdings) ticket.value = withFunds(ticket.value, market.value, holdings);
});

/** The orders whose cancellation is on its way. */
export const cancellingIds = signal<readonly number[]>([]);

/** It needs no review: nothing is paid but the fee. */
export async function cancelOrder(id: number): Promise<void> {
  if (cancellingIds.value.includes(id)) return;
  cancellingIds.value = [...cancellingIds.value, id];
  const { deed, prepared, problem } = await previewOf(cancelling([id]));
  const { stage } = prepared
    ? await send(deed.title, prepared)
    : announce(deed.title)({ stage: "failed", error: problem ?? "connect a wallet first" });
  // A cancelled order's buttons stay off until its row has gone.
  if (stage !== "done") cancellingIds.value = cancellingIds.value.filter((each) => each !== id);
}
