// The code that a command instantiates: uploaded, or on a chain where uploads need permission, found by its id.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { ChainClient } from "../client/chain-client";
import { isUnconfirmed, reasonOf } from "../client/errors";
import { sha256Hex } from "../client/sha256";
import { EARLIER_CHECKSUMS } from "../client/wasm-files";
import { wholeNumber } from "./command";

export interface CodeOptions {
  readonly codeId?: number;
  readonly checksum?: string;
}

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
  const trusted = checksum === undefined ? [sha256Hex(wasm), ...(EARLIER_CHECKSUMS[name] ?? [])] : [checksum];
  if (trusted.includes(found)) return codeId;
  const wanted = checksum ?? `that of this package's ${name}, ${trusted[0]}`;
  throw new Error(`code ${codeId} has the checksum ${found}, not ${wanted}`);
}
