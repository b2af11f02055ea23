import type { Context } from "../tx/context";
import type { Codec } from "../tx/decode";

export interface Route {
  readonly request: Codec;
  readonly response: Codec;
  /** `caller` is the contract that asks, or empty. */
  answer(context: Context, request: unknown, caller: string): unknown;
}

/** Ties an answer to the types of its request and response. */
export const route = <Request, Response>(
  request: Codec<Request>,
  response: Codec<Response>,
  answer: (context: Context, request: Request, caller: string) => NoInfer<Response>,
): Route => ({ request, response, answer });
