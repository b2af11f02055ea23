// Pages of one side of a pair, order by order or summed by price. Both leave out orders that cannot be filled.
import { amountText, sumFits, ZERO } from "../cosmwasm/amount";
import { Environment } from "../cosmwasm/environment";
import { BookAnswer, DepthAnswer, LevelAnswer, orderAnswer } from "./answers";
import { MAX_ORDERS_READ_PER_PAGE } from "./limits";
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
  let level = new LevelAnswer();
  let offered = ZERO;
  let asked = ZERO;
  for (let read = 0; read < MAX_ORDERS_READ_PER_PAGE; read++) {
    const order = queue.peek();
    if (!order) break;
    if (order.isFillable(now)) {
      const price = order.price.text;
      if (price != level.price) {
        if (answer.levels.length == limit) break;
        level = new LevelAnswer();
        level.price = price;
        offered = asked = ZERO;
        answer.levels.push(level);
      }
      const forSale = order.forSale;
      // Anyone can ask for 2^128 - 1 twice. The level then goes on in the next page.
      if (!sumFits(offered, forSale) || !sumFits(asked, order.askLeft)) break;
      offered += forSale;
      asked += order.askLeft;
      level.offer_amount = amountText(offered);
      level.ask_amount = amountText(asked);
      level.order_count++;
    }
    queue.pass();
  }
  answer.next = queue.nextPage();
  return answer;
}
