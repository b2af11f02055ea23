// Reading blocks in order, across reorganisations. A trail is the last block read and ever sparser ones before it.
import type { SeenTransaction } from "./answers";
import type { BitcoinNode, Mark, Tip } from "./node";

export type Trail = readonly Mark[];

const spacingAt = (distance: number): number => 2 ** Math.floor(Math.log2(Math.max(1, distance)));

/** One mark for each doubling of the distance, so a reorganisation costs a few times its depth in reading. */
const extended = (trail: Trail, mark: Mark): Trail => [
  ...trail.filter(({ height }) => height % spacingAt(mark.height - height) === 0),
  mark,
];

/** As if all blocks up to `height` had been read. */
export async function trailTo(node: BitcoinNode, height: number): Promise<Trail> {
  const heights = new Set([height]);
  for (let spacing = 1; spacing <= height; spacing *= 2)
    heights.add(Math.floor(height / spacing - 1) * spacing);
  const trail: Mark[] = [];
  for (const at of [...heights].sort((a, b) => a - b))
    trail.push({ height: at, hash: await node.hashAt(at) });
  return trail;
}

/** The part of a trail that is still in the node's chain. */
export async function survivingPart(node: BitcoinNode, trail: Trail, tip: Tip): Promise<Trail> {
  for (let length = trail.length; length > 0; length--) {
    const { height, hash } = trail[length - 1];
    if (hash === tip.hash || (height < tip.height && hash === (await node.hashAt(height))))
      return trail.slice(0, length);
  }
  return [{ height: 0, hash: node.network.genesis }];
}

export const endOf = (trail: Trail): Mark => trail.at(-1)!;

/** Each block after the trail's end, up to the tip's height. It stops early if the chain changes meanwhile. */
export async function* blocksAfter(
  node: BitcoinNode,
  trail: Trail,
  tip: Tip,
): AsyncGenerator<{ trail: Trail; height: number; transactions: readonly SeenTransaction[] }> {
  for (let height = endOf(trail).height + 1; height <= tip.height; height++) {
    const hash = height === tip.height ? tip.hash : await node.hashAt(height);
    const { parent, transactions } = await node.block(hash);
    if (parent !== endOf(trail).hash) return;
    trail = extended(trail, { height, hash });
    yield { trail, height, transactions };
  }
}
