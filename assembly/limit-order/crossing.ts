// Trades the two sides of a pair against each other. Both orders rest, so neither may lose to rounding.
import { Amount, checkedSum, larger, ZERO } from "../cosmwasm/amount";
import { Book } from "./book";
import { Matching } from "./matching";
import { Order } from "./order";
import { Queue } from "./queue";
import { Step } from "./step";
import { Form } from "./terms";

/** What is left over, in the assets that the first book offers and asks. */
export class Surplus {
  ofOffer: Amount = ZERO;
  ofAsk: Amount = ZERO;
}

/** Goes on while the best prices overlap. It writes nothing. */
export function cross(matching: Matching, book: Book): Surplus {
  const surplus = new Surplus();
  const queue = new Queue(book);
  const oppositeQueue = new Queue(book.opposite);
  while (true) {
    const order = matching.best(queue, null);
    const opposite = matching.best(oppositeQueue, null);
    if (!order || !opposite || !order.price.overlaps(opposite.price) || !matching.useTurn()) break;
    const firstIsSmaller = opposite.evenForSale >= order.askLeft;
    const large = firstIsSmaller ? opposite : order;
    const small = firstIsSmaller ? order : opposite;
    const ofSmall = fillOfSmaller(small, large);
    if (!ofSmall.isFill) {
      // A taker can still fill it, so it stays, unless it is worth less than one unit.
      if (small.evenForSale.isZero()) matching.steps.push(Step.closing(small, "dust"));
      (firstIsSmaller ? queue : oppositeQueue).pass();
      continue;
    }
    const ofLarge = Step.evenFill(large, ofSmall.sold);
    const fill = firstIsSmaller ? ofSmall : ofLarge;
    const oppositeFill = firstIsSmaller ? ofLarge : ofSmall;
    assert(fill.sold >= oppositeFill.paid && oppositeFill.sold >= fill.paid, "a crossing does not balance");
    fill.crossedWith = opposite.id;
    oppositeFill.crossedWith = order.id;
    if (matching.record(fill)) queue.pass();
    if (matching.record(oppositeFill)) oppositeQueue.pass();
    surplus.ofOffer = checkedSum(surplus.ofOffer, fill.sold - oppositeFill.paid);
    surplus.ofAsk = checkedSum(surplus.ofAsk, oppositeFill.sold - fill.paid);
  }
  return surplus;
}

/**
 * Pays an order all that it still asks, out of what `payer` sells. At equal prices `payer` may need one unit
 * more than is for sale. Earlier rounding has left that unit in an order of totals. An order with a quantity has
 * none to spare, so it trades only the lots that need no rounding, which may be none.
 */
function fillOfSmaller(order: Order, payer: Order): Step {
  const available = payer.evenForSale;
  if (available >= order.askLeft) {
    const needed = payer.price.cost(order.askLeft);
    if (needed <= order.forSale || order.terms.form == Form.Totals) {
      return new Step(order, larger(order.forSale, needed), order.askLeft);
    }
  }
  return Step.exactFill(order, order.forSale, available);
}
