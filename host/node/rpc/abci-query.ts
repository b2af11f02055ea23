import { ChainError } from "../../chain/errors";
import { toBase64 } from "../../vm/bytes";
import { Unanswerable } from "../chain-view";
import { type Fields, Malformed } from "../proto/decode";
import { status, statusIn } from "../queries";
import { answerQuery } from "../query-table";
import type { Services } from "../services";
import type { Params } from "./params";

/** The SDK's code for a query's error, and its log. */
function queryFailure(error: ChainError | Malformed): { code: number; log: string; hasHeight: boolean } {
  const { message } = error;
  if (/^(cannot query with|failed to load state at) height/.test(message)) {
    return { code: (error as ChainError).code, log: message, hasHeight: false };
  }
  const grpc = statusIn(error)?.code;
  const isPlain = !grpc && (error instanceof Malformed || error.codespace === "undefined");
  const [code, kind] =
    grpc === "NotFound"
      ? [22, "key not found"]
      : grpc === "InvalidArgument" || isPlain
        ? [18, "invalid request"]
        : [6, "unknown request"];
  return { code, log: `${message}: ${kind}`, hasHeight: true };
}

export function abciQuery(services: Services, params: Params): Fields {
  const [path, data, wanted] = [params.text("path"), params.bytes("data", "hex"), params.integer("height")];
  if (!wanted) services.producer.keepFresh();
  // Another process may add a block at any moment, so the height is chosen first and the answer is for it.
  const height = wanted || services.view.height;
  const response = {
    code: 0,
    log: "",
    info: "",
    index: "0",
    key: null,
    value: null,
    proofOps: null,
    height: String(height),
    codespace: "",
  };
  const failed = (code: number, log: string, hasHeight: boolean): Fields => ({
    response: { ...response, code, log, codespace: "sdk", ...(!hasHeight && { height: "0" }) },
  });
  try {
    const value = answerQuery(services, path, data, height);
    if (value !== undefined) return { response: { ...response, value: toBase64(value) } };
    // Clients look for the SDK's words, so those stay together.
    return failed(6, `${JSON.stringify(path.slice(0, 200))}: unknown query path: unknown request`, false);
  } catch (thrown) {
    const error = thrown instanceof Unanswerable ? status("Internal", thrown.message) : thrown;
    if (!(error instanceof ChainError || error instanceof Malformed)) throw error;
    const { code, log, hasHeight } = queryFailure(error);
    return failed(code, log, hasHeight);
  }
}
