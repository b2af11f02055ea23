// The user and password for a node, from the file that holds them. No error quotes that file's text.
import { readUserText } from "../../board/user-file";
import type { BitcoinSettings } from "./settings";

const MAX_BYTES = 4_096;

export type Access = Pick<BitcoinSettings, "node" | "cookie_file" | "user" | "password_file">;

/** Several lines are some other file, such as the node's settings or a key, which must not be sent. */
function readLine(path: string, content: string): string {
  const line = readUserText(path, MAX_BYTES).trim();
  if (line === "") throw new Error(`${path} is empty; it must hold ${content}`);
  if (line.includes("\n")) throw new Error(`${path} has several lines; it must hold only ${content}`);
  return line;
}

function readCookie(path: string): string {
  let line: string;
  try {
    line = readLine(path, "USER:PASSWORD");
  } catch (error) {
    const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    if (cause?.code !== "ENOENT") throw error;
    throw new Error(`${message}; a node has a cookie only while it runs`, { cause: error });
  }
  if (!line.includes(":")) throw new Error(`${path} is no cookie; it must hold USER:PASSWORD`);
  return line;
}

export const readCredentials = ({ cookie_file, user, password_file }: Access): string =>
  cookie_file ? readCookie(cookie_file) : `${user}:${readLine(password_file!, "the password")}`;
