import { Json } from "../cosmwasm/json-value";
import { refused, takeSetback } from "../cosmwasm/refusal";
import { Attributes } from "../cosmwasm/response";
import { Action, Report } from "./action";
import { Call } from "./call";
import { CancelOrder } from "./closing";
import { readFlag, readList, readUsesBalance } from "./fields";
import { NewOrder } from "./placing";
import { UpdateOrder } from "./updating";

class Operation {
  constructor(
    readonly name: string,
    readonly action: Action,
    readonly isOptional: bool,
  ) {}
}

function readOperation(body: Json, usesBalance: bool): Action {
  if (body.isNamed("place_order")) return NewOrder.ofQuantity(body, usesBalance);
  if (body.isNamed("submit_order")) return NewOrder.ofTotals(body, null, usesBalance);
  if (body.isNamed("update_order")) return new UpdateOrder(body, usesBalance);
  if (!body.isNamed("cancel_order"))
    body.rejectVariant("place_order, submit_order, update_order or cancel_order");
  return new CancelOrder(body, true, usesBalance);
}

export class Batch extends Action {
  private readonly operations: Operation[] = [];
  private readonly usesBalance: bool;

  constructor(body: Json) {
    super();
    this.usesBalance = readUsesBalance(body);
    const items = readList(body.field("operations"));
    for (let i = 0; i < items.length; i++) {
      const json = items[i].variant();
      const action = readOperation(json, this.usesBalance);
      this.operations.push(new Operation(json.key.toText(), action, readFlag(json, "optional")));
    }
  }

  admit(call: Call): void {
    if (this.usesBalance) call.depositPayment();
  }

  /** Each operation is checked in its turn, against what those before it have done. */
  check(_call: Call): void {}

  apply(call: Call, report: Report): void {
    let results = "";
    for (let i = 0; i < this.operations.length && !refused(); i++) {
      results += (i > 0 ? "," : "") + run(call, this.operations[i], i);
    }
    report.result = '{"results":[' + results + "]}";
  }
}

/** Returns the operation's result as JSON. */
function run(call: Call, operation: Operation, index: i32): string {
  operation.action.check(call);
  const setback = operation.isOptional ? takeSetback() : null;
  if (setback) {
    call.response.emit("skip", new Attributes().addInteger("index", index).add("reason", setback));
    // Funds that were sent for it go back.
    call.allowsUnusedFunds = true;
  }
  if (setback || refused()) return "null";
  const report = new Report(new Attributes());
  operation.action.apply(call, report);
  call.response.emit(operation.name, report.attributes);
  return report.result!;
}
