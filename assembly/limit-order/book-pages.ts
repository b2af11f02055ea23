// Pages of one side of a pair, order by order or summed by price. Both leave out orders that cannot be filled.
import { amountText, sumFits, ZERO } from "../cosmwasm/amount";
import { Environment } from "../cosmwasm/environment";
import { BookAnswer, DepthAnswer, LevelAnswer, orderAnswer } from "./answers";
import { MAX_ORDERS_READ_PER_PAGE } from "./limits";
import { priceText } from "./price";
import { Queue } from "./queue";

export function bookPage(queue: Queue, limit: i32, now: Environment): BookAnswer {
  const answer = new BookAnswer();
  for (let read = 0; read < MAX_ORDERS_READ_PER_PAGE && answer.orders.length < limit; read++) {
    const order = queue.peek();
    if (!order) break;
    if (order.isFillable(now)) answer.orders.push(orderAnswer(order));
    queue.pass();
  }
  answer.next = queue.nextPage();
  return answer;
}

export function depthPage(queue: Queue, limit: i32, now: Environment): DepthAnswer {
  const answer = new DepthAnswer();
  let readsLeft = MAX_ORDERS_READ_PER_PAGE;
  let overflows = false;
  while (readsLeft > 0 && !overflows && answer.levels.length < limit && queue.peek()) {
    const price = queue.frontPrice;
    const level = new LevelAnswer();
    let offered = ZERO;
    let asked = ZERO;
    for (
      let order = queue.peek();
      order && readsLeft > 0 && queue.frontPrice.equals(price);
      order = queue.peek()
    ) {
      if (order.isFillable(now)) {
        // Anyone can ask for 2^128 - 1 twice. The level then goes on in the next page.
        overflows = !sumFits(offered, order.forSale) || !sumFits(asked, order.askLeft);
        if (overflows) break;
        offered += order.forSale;
        asked += order.askLeft;
        level.order_count++;
      }
      queue.pass();
      readsLeft--;
    }
    if (level.order_count == 0) continue;
    level.price = priceText(price);
    level.offer_amount = amountText(offered);
    level.ask_amount = amountText(asked);
    answer.levels.push(level);
  }
  answer.next = queue.nextPage();
  return answer;
}
