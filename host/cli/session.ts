// Chooses between the two kinds of session.
import { refuseWithoutNode } from "./node-settings";
import type { Session, SessionOptions } from "./sessions/base";
import { EmbeddedSession } from "./sessions/embedded";
import { NodeSession } from "./sessions/node";

export { EmbeddedSession, NodeSession, type Session, type SessionOptions };

export async function openSession(options: SessionOptions): Promise<Session> {
  if (options.node) return NodeSession.open(options);
  refuseWithoutNode(options);
  return EmbeddedSession.open(options);
}

/** For what no node can do. */
export function requireEmbedded(session: Session, what: string): EmbeddedSession {
  if (session instanceof EmbeddedSession) return session;
  throw new Error(`${what} works only on the embedded chain, not with --node`);
}
