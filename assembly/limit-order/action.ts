import { Amount, amountText, integerText, ZERO } from "../cosmwasm/amount";
import { Attributes } from "../cosmwasm/response";
import { Call } from "./call";

/**
 * One message, or one operation of a batch. It goes through three phases, and no phase starts after a refusal:
 *
 * 1. The constructor parses it, and looks at no state.
 * 2. `admit` and `check` decide what it will do, and store nothing. A simulation ends here, and an optional
 *    operation may still be skipped.
 * 3. `apply` does it. The only refusal left is that the funds do not add up.
 */
export abstract class Action {
  /** Checks what came with the call. Not for an operation, whose funds are the batch's. */
  admit(call: Call): void {
    call.payment.requireNothing();
  }

  abstract check(call: Call): void;

  abstract apply(call: Call, report: Report): void;
}

/** What an action tells of itself: attributes for the chain's log, and a result for a calling contract. */
export class Report {
  result: string | null = null;

  constructor(readonly attributes: Attributes) {}

  /** An `orderId` of 0 stands for none. */
  setResult(orderId: u64, spent: Amount = ZERO, received: Amount = ZERO): void {
    const id = orderId == 0 ? "null" : integerText(orderId);
    this.result =
      '{"order_id":' + id + ',"spent":"' + amountText(spent) + '","received":"' + amountText(received) + '"}';
  }
}
