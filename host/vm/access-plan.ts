// Most memory accesses of a function are near an address that it has already used. This finds those that need no
// check of their own, and the stores whose block is already marked.
import type { Instruction } from "./instructions";
import { MARKED_SPAN } from "./memory-layout";
import { accessBytes, isMemoryAccess, mayLeaveFunction, OP, operandCount } from "./operators";

/** What goes before one access. Both numbers count from the address on the stack. */
export interface Guard {
  /** Memory must reach this far. */
  end?: number;
  /** The block of this byte is to be marked. */
  mark?: number;
}

/** A block, loop or arm of an `if`. While it is open, all its code so far has run on every path to here. */
interface Scope {
  isOpen: boolean;
  /** Where the innermost loop around it begins. */
  readonly loopStart: number;
}

interface Check {
  readonly guard: Guard;
  /** From the base to the guard's address. */
  readonly distance: number;
  readonly scope: Scope;
  readonly run: number;
}

/** An unknown number. What is known of it stays true, as a call's memory never shrinks and its marks stay. */
class Base {
  /** Each reaches further than the one before. */
  readonly checks: Check[] = [];
  /** By multiple of `MARKED_SPAN` from the base. */
  marks: Map<number, Scope> | undefined;

  get lastCheck(): Check | undefined {
    while (this.checks.at(-1)?.scope.isOpen === false) this.checks.pop();
    return this.checks.at(-1);
  }
}

/** Only a base that has passed a check gets a distance, so the sum cannot wrap around. */
interface Value {
  readonly base: Base;
  readonly distance: number;
}

/** Past every memory, yet two of these and an address fit in 31 bits. */
const FAR = 2 ** 29;

const unknown = (): Value => ({ base: new Base(), distance: 0 });

class Planner {
  readonly guards: Guard[] = [];
  private readonly scopes: Scope[] = [];
  private scope: Scope = { isOpen: true, loopStart: -1 };
  /** The top of the operand stack, as far as it is known. */
  private readonly stack: Value[] = [];
  private readonly locals = new Map<number, { value: Value; scope: Scope; position: number }>();
  private readonly lastAssigned = new Map<number, number>();
  private readonly zero = new Base();
  /** Counts stretches that charge no gas and have no other trap. Within one, a bad address may as well trap early. */
  private run = 0;

  constructor(code: readonly Instruction[], initialBytes: number) {
    this.zero.checks.push({ guard: { end: initialBytes }, distance: 0, scope: this.scope, run: -1 });
    code.forEach(({ op, immediate }, position) => {
      if (op === OP.localSet || op === OP.localTee) this.lastAssigned.set(immediate, position);
    });
    code.forEach(({ op, immediate, settles }, position) => {
      if (settles || mayLeaveFunction(op) || op === OP.memoryGrow) this.run++;
      this.followScopes(op, position);
      if (op !== OP.nop) this.followValues(op, position, immediate);
    });
  }

  private followScopes(op: number, position: number): void {
    if (op === OP.else || op === OP.end) {
      this.scope.isOpen = false;
      this.scope = this.scopes.pop()!;
    }
    if (op >= OP.block && op <= OP.else) {
      this.scopes.push(this.scope);
      this.scope = { isOpen: true, loopStart: op === OP.loop ? position : this.scope.loopStart };
    }
  }

  private followValues(op: number, position: number, immediate: number): void {
    const { stack } = this;
    if (op === OP.localGet) stack.push(this.local(immediate, position));
    else if (op === OP.localSet) this.assign(immediate, this.pop(), position);
    else if (op === OP.localTee) stack.push(this.assign(immediate, this.pop(), position));
    else if (op === OP.i32Const)
      stack.push(immediate < FAR ? { base: this.zero, distance: immediate } : unknown());
    else if (op === OP.i32Add) stack.push(this.sum(this.pop(), this.pop()));
    else if (isMemoryAccess(op)) {
      if (op >= OP.firstStore) this.pop();
      this.guards.push(this.guard(op, this.pop(), Math.min(immediate, FAR)));
      if (op < OP.firstStore) stack.push(unknown());
    } else {
      const count = operandCount(op);
      stack.length = Math.max(0, stack.length - (count ?? Infinity));
      if (count !== undefined) stack.push(unknown());
    }
  }

  private pop(): Value {
    return this.stack.pop() ?? unknown();
  }

  private assign(local: number, value: Value, position: number): Value {
    this.locals.set(local, { value, scope: this.scope, position });
    return value;
  }

  private local(local: number, position: number): Value {
    const known = this.locals.get(local);
    const mayHaveChanged =
      !known?.scope.isOpen ||
      (known.position < this.scope.loopStart && (this.lastAssigned.get(local) ?? 0) > position);
    return mayHaveChanged ? this.assign(local, unknown(), position) : known.value;
  }

  private sum(right: Value, left: Value): Value {
    const distance = left.distance + right.distance;
    const isNear = right.base === this.zero && left.base.lastCheck && distance < FAR;
    return isNear ? { base: left.base, distance } : unknown();
  }

  private guard(op: number, { base, distance }: Value, offset: number): Guard {
    const { scope, run } = this;
    const guard: Guard = {};
    const end = distance + offset + accessBytes(op);
    const check = base.lastCheck;
    if (!check || check.distance + check.guard.end! < end) {
      if (check?.run === run) check.guard.end = end - check.distance;
      else {
        guard.end = end - distance;
        base.checks.push({ guard, distance, scope, run });
      }
    }
    const span = distance + offset - ((distance + offset) % MARKED_SPAN);
    if (op >= OP.firstStore && !base.marks?.get(span)?.isOpen) {
      (base.marks ??= new Map()).set(span, scope);
      guard.mark = span - distance;
    }
    return guard;
  }
}

/** One guard for each memory access of a valid function, in their order. */
export const planAccesses = (code: readonly Instruction[], initialBytes: number): Guard[] =>
  new Planner(code, initialBytes).guards;
