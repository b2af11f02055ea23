// The code that a command instantiates: uploaded, or on a chain where uploads need permission, found by its id.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { ChainClient } from "../client/chain-client";
import { isUnconfirmed, reasonOf } from "../client/errors";
import { sha256Hex } from "../client/sha256";
import { wholeNumber } from "./command";

export interface CodeOptions {
  readonly codeId?: number;
  readonly checksum?: string;
}

/** Release 0.1.0's files, which a chain's governance may have stored. */
const RELEASED_CHECKSUMS: Readonly<Record<string, string | undefined>> = {
  "limit_order.wasm": "34333c383a1cc05d51b6a0a1c95c38ce199d7951702be67afd4dceaaecd6771b",
  "order_board.wasm": "f8f9dc60e75e169889c504cec5695eaa12377817a6f19d9c21ad6b50b4dd9374",
  "swap_lock.wasm": "a0813ee906f7210d7f618e970cb8dcb281ff006139a5bfa84ca11209c80ff23e",
};

function readChecksum(text: string): string {
  if (/^[\da-f]{64}$/i.test(text)) return text.toLowerCase();
  throw new InvalidArgumentError("Expected 64 hex digits.");
}

export const withCodeOptions = (command: Command): Command =>
  command
    .option(
      "--code-id <id>",
      "use code that is on the chain already, if it is this package's",
      wholeNumber(1),
    )
    .option("--checksum <hex>", "with --code-id: expect this other code instead", readChecksum);

async function upload(chain: ChainClient, sender: string, wasm: Uint8Array): Promise<number> {
  try {
    return (await chain.upload(sender, wasm, "auto")).codeId;
  } catch (error) {
    if (isUnconfirmed(error) || !reasonOf(error).includes("can not create code")) throw error;
    throw new Error(
      `${sender} may not upload code to this chain; give the --code-id of a copy that is there`,
      {
        cause: error,
      },
    );
  }
}

/** The id of the code in the file at `path`. */
export async function codeIdOf(
  chain: ChainClient,
  sender: string,
  path: string,
  { codeId, checksum }: CodeOptions = {},
): Promise<number> {
  const [wasm, name] = [readFileSync(path), basename(path)];
  if (codeId === undefined && checksum !== undefined) throw new Error("--checksum needs --code-id");
  if (codeId === undefined) return upload(chain, sender, wasm);
  const found = (await chain.getCodeDetails(codeId)).checksum.toLowerCase();
  const trusted = checksum === undefined ? [sha256Hex(wasm), RELEASED_CHECKSUMS[name]] : [checksum];
  if (trusted.includes(found)) return codeId;
  const wanted = checksum ?? `that of this package's ${name}, ${trusted[0]}`;
  throw new Error(`code ${codeId} has the checksum ${found}, not ${wanted}`);
}
