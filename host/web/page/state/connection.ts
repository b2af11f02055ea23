// Watches the server and the chain behind it, and says when to read again.
import { batch, computed, signal } from "@preact/signals";
import type { Setup, Status } from "../../wire";
import { ask } from "./server";

export type Connection = "connecting" | Status["node"] | "offline";

const POLL_MS = { demo: 1_000, practice: 1_000, node: 1_500 };
/** Orders expire and coins are minted without a new block. */
const MOST_AGE_MS = 6_000;

export const STALLED =
  "The node has made no block for a while. You can still send: some chains make a block only for a transaction. But if the node is behind, these prices are out of date.";

export const setup = signal<Setup | undefined>(undefined);
export const status = signal<Status | undefined>(undefined);
export const connection = signal<Connection>("connecting");
/** A stalled node counts: on a chain that makes no empty blocks, only a transaction brings the next one. */
export const isLive = computed(() => connection.value === "live" || connection.value === "stalled");
/** Rises whenever what the page shows may have changed. */
export const revision = signal(0);

let refreshedAt = 0;

export function refresh(): void {
  refreshedAt = Date.now();
  revision.value++;
}

async function poll(): Promise<void> {
  const known = setup.value ?? (await ask<Setup>("setup"));
  const [before, now] = [status.value, await ask<Status>("status")];
  // Nothing that the page or its signer remembers holds on another chain, or on one that was started again.
  const wasReset = known.mode !== "node" && now.node === "live" && now.height < (before?.height ?? 0);
  if (now.setupId !== known.id || wasReset) return location.reload();
  const hasMoved = now.height !== before?.height || now.tradeCount !== before.tradeCount;
  const isDue = hasMoved || !isLive.value || Date.now() - refreshedAt > MOST_AGE_MS;
  batch(() => {
    [setup.value, status.value, connection.value] = [known, now, now.node];
    if (now.node !== "lost" && isDue) refresh();
  });
}

export function startConnection(): void {
  let wake = (): void => {};
  document.addEventListener("visibilitychange", () => wake());
  void (async () => {
    for (;;) {
      await poll().catch(() => (connection.value = "offline"));
      await new Promise<void>((resolve) => {
        wake = resolve;
        // A hidden page spares the node, but keeps its title's price roughly right.
        setTimeout(resolve, document.hidden ? 15_000 : POLL_MS[setup.value?.mode ?? "demo"]);
      });
    }
  })();
}
