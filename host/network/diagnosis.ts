// Words for a request that got no verdict from the chain.

/** A reason's form, what it says of the node, and the next step. */
const CAUSES: readonly [RegExp, string, string][] = [
  [/indexing is disabled/, "keeps no index of transactions", "use a node that has one"],
  [
    /mempool is full|considered as full/,
    "has no room for a transaction",
    "try again later, or use another node",
  ],
  [/rate.?limit|too many requests|asks for a pause/i, "limits requests", "wait, or use another node"],
  [/^HTTP status 40[13]/, "denies access", "check the URL and its key, or use another node"],
  [
    /^HPE_|HTTP\/1\.1 protocol|^HTTP status (404|405|415|501|505)/,
    "does not answer as a CometBFT RPC",
    "give the RPC's URL (usually port 26657), not that of gRPC (9090) or REST (1317)",
  ],
  [/^it is (at block|still catching up)/, "is behind", "try again later, or use another node"],
];

export function diagnose(origin: string, reason: string): string {
  const [, state, step] = CAUSES.find(([form]) => form.test(reason)) ?? [];
  return state
    ? `the node at ${origin} ${state} (${reason}); ${step}`
    : `no answer from the node at ${origin}: ${reason}`;
}
