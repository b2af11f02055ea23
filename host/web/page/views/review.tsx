// The last look before signing.
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Deed } from "../core/deeds";
import type { Answer } from "../core/feed";
import { exactly } from "../core/numbers";
import type { Figure } from "../core/quote-figures";
import { reviewState } from "../core/review-state";
import { notices, send } from "../state/activity";
import { connection, isLive, STALLED } from "../state/connection";
import { livePreview, type Preview } from "../state/previews";
import { address, wordsFor } from "../state/wallet";
import { Callout, Check, Loading, onSingleClick, Spinner } from "./controls";
import { Dialog } from "./dialog";
import { UnnamedWarning } from "./market-bar";

export const Figures = ({ figures }: { figures: readonly Figure[] }): JSX.Element => (
  <dl class="figures">
    {figures.map(({ label, value }) => (
      <div key={label}>
        <dt>{label}</dt>
        <dd>{value}</dd>
      </div>
    ))}
  </dl>
);

export const feeFigure = ({ fee }: Preview): Figure => ({
  label: "Network fee",
  value: fee ? exactly(fee.units, fee.currency) : address.value ? "–" : "Needs a wallet",
});

/** A preview that follows the chain for as long as the view is there. */
export function usePreview<Wish>(
  wish: () => Wish | undefined,
  deedFor: (wish: Wish) => Deed | Promise<Deed>,
): Answer<Preview> {
  const preview = useMemo(() => livePreview(wish, deedFor), []);
  useEffect(() => preview.stop, []);
  return preview.answer.value;
}

export const problemOf = ({ value, error }: Answer<Preview>): string | undefined =>
  error === undefined ? value?.problem : wordsFor(error);

interface ReviewProps {
  title: string;
  /** The preview as it is now. The dialog keeps the first that it sees, until the user asks for a newer one. */
  latest: Answer<Preview>;
  onClose(): void;
  /** It has succeeded, or may have. */
  onSent(isDone: boolean): void;
}

export function Review({ title, latest, onClose, onSent }: ReviewProps): JSX.Element {
  const now = latest.error === undefined ? latest.value : undefined;
  const kept = useSignal<Preview | undefined>(undefined);
  const [isAccepted, isSent] = [useSignal(false), useSignal(false)];
  if (!kept.value && now?.prepared) kept.value = now;
  const reviewer = useMemo(() => address.value, []);
  useEffect(() => void (address.value !== reviewer && onClose()), [address.value]);

  const problem = isSent.value
    ? undefined
    : isLive.value
      ? problemOf(latest)
      : "The chain cannot be reached just now.";
  if (!kept.value) {
    return (
      <Dialog title={title} onClose={onClose}>
        {problem ? <Callout tone="error">{problem}</Callout> : <Loading />}
      </Dialog>
    );
  }
  const { deed, prepared } = kept.value;
  const { canSend, isStale, words } = isSent.value
    ? reviewState(deed, deed, { hasProblem: false, isAccepted: true })
    : reviewState(deed, now?.prepared && now.deed, { hasProblem: !!problem, isAccepted: isAccepted.value });
  async function confirm(): Promise<void> {
    if (isSent.value) return;
    isSent.value = true;
    const { stage } = await send(deed.title, prepared!);
    if (stage === "done" || stage === "part" || stage === "unknown") onSent(stage === "done");
    else onClose();
  }
  const update = (): void => void ([kept.value, isAccepted.value] = [now, false]);
  return (
    <Dialog title={title} onClose={onClose}>
      <p class={`headline ${deed.tone ?? ""}`}>{deed.title}</p>
      {deed.warning && <Callout tone="warning">{deed.warning}</Callout>}
      <Figures figures={[...deed.figures, feeFigure(kept.value)]} />
      {deed.notes.map((note) => (
        <p key={note} class="muted">
          {note}
        </p>
      ))}
      <UnnamedWarning assets={deed.assets} />
      {deed.dangers.length > 0 && (
        <Callout tone="warning">
          {deed.dangers.map((danger) => (
            <p key={danger}>{danger}</p>
          ))}
          <Check checked={isAccepted.value} onChange={(checked) => (isAccepted.value = checked)}>
            I understand, and accept this price
          </Check>
        </Callout>
      )}
      {connection.value === "stalled" && <Callout tone="warning">{STALLED}</Callout>}
      {problem && <Callout tone="error">{problem}</Callout>}
      <div class="freshness" role="status">
        {isStale ? (
          <>
            <span class="moved">{words}</span>
            <button class="link" onClick={update}>
              Update them
            </button>
          </>
        ) : (
          <span class="muted">{words}</span>
        )}
      </div>
      <button
        class={`button large ${deed.tone ?? "primary"}`}
        disabled={!canSend || isSent.value}
        onClick={onSingleClick(confirm)}
      >
        {isSent.value && <Spinner />}
        {isSent.value ? notices.value.at(-1)?.words : "Confirm"}
      </button>
    </Dialog>
  );
}
