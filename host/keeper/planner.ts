// Chooses the next trade within a fixed number of requests. It guesses every trade, and has the best confirmed.
import { withAmount } from "../client/asset";
import { isUnreachable } from "../client/errors";
import { smaller } from "../client/order-cost";
import { arbitrageProspects } from "./arbitrage";
import { findConvention } from "./convention";
import { matchProspects } from "./crossing";
import { isOutOfRequests, Look } from "./look";
import { costOfGas, leastProfit, type Market, type Plan, profitOf } from "./market";
import type { Convention } from "./pool";
import { CONFIRMATION_REQUESTS, type Prospect } from "./prospect";
import { REHEARSAL_REQUESTS } from "./rehearsal";
import { routesOf } from "./routes";

/** Of 25, four are left for seeing the block, reading the gas price and signing. */
const PLAN_REQUESTS = 21;
/** A guess may be off by this part of its gain. */
const DOUBT_ONE_IN = 1_000n;
const MUCH_GAS = 10n ** 12n;
/** The pool's guard is tried on this part of its reserve, which is enough to pay a commission. */
const TRIAL_ONE_IN = 100n;

type Kind = Plan["kind"];

/** A trade of one kind would fail, which says nothing of the other kinds. */
class Refusal {
  constructor(
    readonly kind: Kind,
    readonly cause: unknown,
  ) {}
}

const blaming =
  (kind: Kind) =>
  (error: unknown): never => {
    throw isUnreachable(error) || isOutOfRequests(error) ? error : new Refusal(kind, error);
  };

export class Planner {
  private convention: Convention | undefined;

  /** The most profitable trade that passes its rehearsal. `skip` hears of each error, and may throw it on. */
  async choose(market: Market, skip: (error: unknown) => void): Promise<Plan | undefined> {
    for (const refused = new Set<Kind>(); ;) {
      try {
        const look = await Look.take(market, PLAN_REQUESTS - REHEARSAL_REQUESTS);
        const plan = look && (await this.bestPlan(look, refused));
        await plan?.rehearse().catch(blaming(plan.kind));
        return plan;
      } catch (error) {
        skip(error instanceof Refusal ? error.cause : error);
        if (!(error instanceof Refusal)) return undefined;
        refused.add(error.kind);
        // The pool may have been migrated.
        if (error.kind !== "match") this.convention = undefined;
      }
    }
  }

  private async bestPlan(look: Look, refused: ReadonlySet<Kind>): Promise<Plan | undefined> {
    const { market } = look;
    const { feeValue: worthOfMuchGas } = await costOfGas(market, MUCH_GAS);
    /** By how much a simulation exceeded the guess. Other trades of that kind share most of it. */
    const extraGas = new Map<Kind, bigint>();
    const promiseOf = ({ kind, gain, gas }: Prospect): bigint =>
      gain - ((gas + (extraGas.get(kind) ?? 0n)) * worthOfMuchGas) / MUCH_GAS;
    const tried = new Set<string>();
    const nameOf = ({ kind, fillCount }: Prospect): string => `${kind} ${fillCount}`;
    let best: Plan | undefined;
    try {
      for (let refinements = 0; look.requestsLeft >= CONFIRMATION_REQUESTS;) {
        const next = this.prospects(look)
          .filter(
            (prospect) => prospect.gain > 0n && !refused.has(prospect.kind) && !tried.has(nameOf(prospect)),
          )
          .sort((a, b) => Number(promiseOf(b) - promiseOf(a)))
          .at(0);
        if (!next) break;
        const doubt = next.gain / DOUBT_ONE_IN;
        if (promiseOf(next) <= (best ? profitOf(best) + doubt : leastProfit(market) - doubt - 2n)) break;
        // A quote that is known already costs no request, so the rounds are counted too.
        if (next.refine && refinements++ < PLAN_REQUESTS) {
          await next.refine();
          continue;
        }
        tried.add(nameOf(next));
        const plan = await next.confirm().catch(blaming(next.kind));
        if (!plan) continue;
        extraGas.set(next.kind, BigInt(plan.fee.gas) - next.gas);
        if (profitOf(plan) >= (best ? profitOf(best) + 1n : leastProfit(market))) best = plan;
      }
    } catch (error) {
      // A trade that runs short of requests is given up for the best so far.
      if (!isOutOfRequests(error)) throw error;
    }
    return best;
  }

  private prospects(look: Look): Prospect[] {
    const trial = withAmount(look.market.asset, smaller(look.balance, look.reserve / TRIAL_ONE_IN));
    const convention = async (): Promise<Convention> =>
      (this.convention ??= await findConvention(look.market, trial));
    return [
      ...matchProspects(look),
      ...routesOf(look).flatMap((route) => arbitrageProspects(look, route, convention)),
    ];
  }
}
