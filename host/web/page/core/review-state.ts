// Whether a review can be confirmed. If it cannot, its words say why, and what to do.
import type { Deed } from "./deeds";
import { haveSameFigures } from "./quote-figures";

type Shown = Pick<Deed, "title" | "figures" | "dangers">;

export interface ReviewState {
  readonly canSend: boolean;
  /** There are newer figures to take. */
  readonly isStale?: boolean;
  readonly words: string;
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
  if (now.dangers.length > shown.dangers.length)
    return {
      canSend: false,
      isStale: true,
      words: "The market has moved, and there is a new warning. To confirm, update these figures first.",
    };
  const canSend = shown.dangers.length === 0 || isAccepted;
  if (now.title !== shown.title || !haveSameFigures(now.figures, shown.figures))
    return {
      canSend,
      isStale: true,
      words: `The market has moved since these figures.${canSend ? "" : " Tick the box to confirm."}`,
    };
  return { canSend, words: canSend ? "What you sign is what you see here." : "Tick the box to confirm." };
}
