// The user's transactions, from signing to their end.
import { computed, effect, signal, untracked } from "@preact/signals";
import type { Trace } from "../core/stored";
import { Declined, feeWords } from "../core/words";
import type { Progress } from "../signing/progress";
import type { Prepared } from "../signing/trader";
import { refresh, setup } from "./connection";
import { recall, remember } from "./preferences";
import { wallet, wordsFor } from "./wallet";

export interface Notice {
  readonly id: number;
  readonly title: string;
  readonly stage: Progress["stage"] | "declined" | "nothing" | "part";
  readonly words: string;
  readonly hash?: string;
  /** In words, if one was paid. */
  readonly fee?: string;
}

const SHOWN_MS = 8_000;
const MOST_FAILURES = 3;

export const notices = signal<readonly Notice[]>([]);
/** Rises as each transaction ends, after which no earlier preview is current. */
export const endings = signal(0);
export const isSending = computed(() =>
  notices.value.some(({ stage }) => stage === "signing" || stage === "pending"),
);

export const hasEnded = ({ stage }: Notice): boolean => !["signing", "pending", "unknown"].includes(stage);
/** An open transaction is still followed, and its notice comes back with its ending. */
export const dismiss = (id: number): void =>
  void (notices.value = notices.value.filter((each) => each.id !== id));

export const dismissEnded = (): void =>
  void (notices.value = notices.value.filter((each) => !hasEnded(each)));

function noticeOf(progress: Progress): Omit<Notice, "id" | "title"> {
  switch (progress.stage) {
    case "signing":
      return {
        ...progress,
        words: wallet.value?.kind === "practice" ? "Signing…" : "Approve it in your wallet.",
      };
    case "pending":
      return { ...progress, hash: progress.sent.hashes[0], words: "Sent. Waiting for its block…" };
    case "unknown":
      return {
        ...progress,
        hash: progress.sent.hashes[0],
        words: `It is not known yet whether this went through. Do not send it again: it can still land until block ${progress.sent.lastHeight}, or until another transaction of yours does. The page keeps checking.`,
      };
    case "done":
      return { ...progress, stage: progress.extent ?? "done", fee: feeWords(progress, setup.value?.feeCoin) };
    case "failed": {
      const { error, hash } = progress;
      if (error instanceof Declined)
        return { stage: "declined", words: "You declined it in your wallet. Nothing was sent." };
      return {
        stage: "failed",
        hash,
        words: wordsFor(error),
        fee: feeWords(progress, setup.value?.feeCoin),
      };
    }
  }
}

/** An open transaction is written down before it is sent, so that no reload makes anyone send an order twice. */
function keepTrack(title: string, before: Trace | undefined, now: Trace | undefined): void {
  if (!before && !now) return;
  const hashes = [before, now].map((sent) => sent?.hashes[0]);
  const others = (recall("unsettled") ?? []).filter((each) => !hashes.includes(each.hashes[0]));
  remember("unsettled", now ? [...others, { title, ...now, setupId: setup.value!.id }] : others);
}

let lastId = 0;
/** The hashes that this visit follows, whether or not their notices are shown. */
const followed = new Set<string>();

/** Gives the function that keeps one notice up to date. */
export function announce(title: string): (progress: Progress) => Notice {
  const id = ++lastId;
  let open: Trace | undefined;
  return (progress) => {
    keepTrack(title, open, (open = "sent" in progress ? progress.sent : undefined));
    if (open) followed.add(open.hashes[0]);
    const notice = { id, title, ...noticeOf(progress) };
    const others = notices.value.filter((each) => each.id !== id);
    // Good news gives way to the next, so that notices do not pile up.
    const outdated = [
      ...others.filter((each) => hasEnded(each) && each.stage !== "failed"),
      ...others.filter(({ stage }) => stage === "failed").slice(0, 1 - MOST_FAILURES),
    ];
    notices.value = [...others.filter((each) => !outdated.includes(each)), notice];
    if (hasEnded(notice)) {
      endings.value = endings.peek() + 1;
      refresh();
    }
    if (notice.stage === "done" || notice.stage === "declined") setTimeout(() => dismiss(id), SHOWN_MS);
    return notice;
  };
}

/** Resolves when the transaction has an ending, or when its outcome turns out to be unknown. */
export async function send(title: string, prepared: Prepared): Promise<Notice> {
  const report = announce(title);
  let latest = report({ stage: "signing" });
  await prepared.send((progress) => (latest = report(progress)));
  return latest;
}

effect(() => {
  const trader = wallet.value?.trader;
  if (!trader) return;
  untracked(() => {
    for (const { setupId, title, ...sent } of recall("unsettled") ?? []) {
      if (setupId !== setup.value!.id || followed.has(sent.hashes[0])) continue;
      const report = announce(title);
      report({ stage: "unknown", sent });
      void trader.recover(sent).then(report);
    }
  });
});
