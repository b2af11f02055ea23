import type { JSX } from "preact";
import { dismiss, hasEnded, type Notice, notices } from "../state/activity";
import { Icon, Spinner } from "./controls";

const STAGES: Readonly<Record<Notice["stage"], string>> = {
  signing: "Signing",
  pending: "Pending",
  unknown: "Outcome unknown",
  done: "Done",
  part: "Partly traded",
  nothing: "Nothing traded",
  failed: "Failed",
  declined: "Declined",
};

export const Notices = (): JSX.Element => (
  <section class="notices" aria-label="Transactions" aria-live="polite">
    {notices.value.map((notice) => {
      const { id, stage, title, words, hash, fee } = notice;
      return (
        <div key={id} class="notice" data-stage={stage}>
          {hasEnded(notice) ? <Icon name={stage === "done" ? "check" : "warning"} /> : <Spinner />}
          <div>
            <p>
              <b>{STAGES[stage]}:</b> {title}
            </p>
            <p class="muted">
              {words} {fee && <span class="fee">{fee}.</span>}
            </p>
            {hash && (stage === "unknown" || stage === "failed") && <p class="address muted">{hash}</p>}
          </div>
          {(hasEnded(notice) || stage === "unknown") && (
            <button
              class="button icon-only"
              aria-label={hasEnded(notice) ? "Dismiss" : "Put aside until it is known"}
              onClick={() => dismiss(id)}
            >
              <Icon name="close" />
            </button>
          )}
        </div>
      );
    })}
  </section>
);
