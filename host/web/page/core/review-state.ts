// Whether a review can be confirmed. If it cannot, its words say why, and what to do.
import type { Quote } from "../../wire";
import type { Deed } from "./deeds";
import { haveSameFigures, isPast, tradedIn } from "./quote-figures";

type Shown = Pick<Deed, "title" | "figures" | "dangers" | "quote">;

export interface ReviewState {
  readonly canSend: boolean;
  /** There are newer figures to take. */
  readonly isStale?: boolean;
  readonly words: string;
}

/** Why a market order, if it were signed as it is shown, would now fail or trade far less. */
function changeOf(shown: Quote | undefined, now: Quote | undefined): string | undefined {
  if (!shown?.isMarket || !now) return undefined;
  // Rounding can put a tiny order's average past its limit from the start.
  const hasMoved = isPast(shown, shown.limit)
    ? isPast(now, shown.limit) && now.limit !== shown.limit
    : isPast(now, shown.limit);
  // A book that has grown gives a larger order than the one that is shown, and so another average.
  const hasGrown = shown.shortfall && tradedIn("base", now) > tradedIn("base", shown);
  if (hasMoved && !hasGrown) return "The price has moved past your slippage.";
  const isShort = now.shortfall !== undefined && tradedIn("base", now) < tradedIn("base", shown);
  const wouldFail = shown.least !== undefined && now.received < shown.least;
  return isShort && (wouldFail || !shown.shortfall)
    ? "Less is on offer than when you opened this."
    : undefined;
}

/** `now` is the same wish as the chain stands, if it can be sent. */
export function reviewState(
  shown: Shown,
  now: Shown | undefined,
  { hasProblem, isAccepted }: { hasProblem: boolean; isAccepted: boolean },
): ReviewState {
  if (hasProblem)
    return { canSend: false, words: "This cannot be sent now. Wait, or close this and change it." };
  if (!now) return { canSend: false, words: "Checking these figures again…" };
  const change =
    changeOf(shown.quote, now.quote) ??
    (now.dangers.length > shown.dangers.length && "The market has moved, and there is a new warning.");
  if (change)
    return { canSend: false, isStale: true, words: `${change} To confirm, update these figures first.` };
  const canSend = shown.dangers.length === 0 || isAccepted;
  if (now.title !== shown.title || !haveSameFigures(now.figures, shown.figures))
    return {
      canSend,
      isStale: true,
      words: `The market has moved since these figures.${canSend ? "" : " Tick the box to confirm."}`,
    };
  return { canSend, words: canSend ? "What you sign is what you see here." : "Tick the box to confirm." };
}
