// Goes through a spare node while the party's own does not answer, or has fallen behind.
import { setTimeout as sleep } from "node:timers/promises";
import type { Leg, LockView, Notebook } from "../leg";
import type { BitcoinNode, Mark } from "./node";
import { NoteKeeper } from "./notes";

/** Two healthy nodes are often one block apart. */
const LEAST_LEAD = 2;
/** A spare that hangs must not hold up the party's own node. */
const PATIENCE_MS = 5_000;

interface Route {
  readonly node: BitcoinNode;
  readonly leg: Leg;
}

/** A spare must have the `shared` block, and be at least `height` high. */
interface Demand {
  readonly shared: Mark;
  readonly height: number;
}

/** The node's height, or 0 if it does not meet the demand. */
async function heightIfFit(node: BitcoinNode, demand: Demand): Promise<number> {
  const { height } = await node.tip();
  const isFit = height >= demand.height && (await node.hashAt(demand.shared.height)) === demand.shared.hash;
  return isFit ? height : 0;
}

/** Each `inspect` chooses the node, and the calls that follow use it. All share the notes, as after a restart. */
export class LegWithSpares implements Leg {
  private readonly keeper: NoteKeeper;
  private inUse: Route;

  constructor(
    private readonly own: Route,
    private readonly spares: readonly Route[],
    notebook: Notebook,
  ) {
    this.keeper = new NoteKeeper(notebook);
    this.inUse = own;
  }

  async inspect(): Promise<LockView> {
    this.inUse = (await this.bestSpare()) ?? this.own;
    const { node, leg } = this.inUse;
    return { ...(await leg.inspect()), spare: this.inUse === this.own ? undefined : node.name };
  }

  findSecret(): Promise<string | undefined> {
    return this.inUse.leg.findSecret();
  }

  lock(hurry: number): Promise<string | undefined> {
    return this.inUse.leg.lock(hurry);
  }

  redeem(secret: string, hurry: number): Promise<string | undefined> {
    return this.inUse.leg.redeem(secret, hurry);
  }

  refund(hurry: number): Promise<string | undefined> {
    return this.inUse.leg.refund(hurry);
  }

  private async bestSpare(): Promise<Route | undefined> {
    const demand = await this.demand();
    const tooSlow = sleep(PATIENCE_MS, 0, { ref: false });
    const heights = await Promise.all(
      this.spares.map(({ node }) => Promise.race([heightIfFit(node, demand).catch(() => 0), tooSlow])),
    );
    const best = Math.max(...heights);
    return best > 0 ? this.spares[heights.indexOf(best)] : undefined;
  }

  /** It must continue the own node's chain, or else the one that was last read. The newest block may be a stale one. */
  private async demand(): Promise<Demand> {
    const { node } = this.own;
    const { trail } = this.keeper.current;
    try {
      const { height } = await node.tip();
      return {
        shared: { height: height - 1, hash: await node.hashAt(height - 1) },
        height: height + LEAST_LEAD,
      };
    } catch {
      return { shared: trail.at(-2) ?? trail[0], height: trail.at(-1)!.height };
    }
  }
}
