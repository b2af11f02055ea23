// The `.pid` file by which one process at a time owns a record.
import { spawnSync } from "node:child_process";
import { closeSync, existsSync, linkSync, mkdirSync, openSync, readdirSync, readFileSync } from "node:fs";
import { renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { uptime } from "node:os";
import { dirname } from "node:path";
import { readIfPresent } from "../board/stored-file";

/** After the id, from a process that keeps the file open. An earlier release wrote the id alone, and did not. */
const KEPT_OPEN = "\n";
const SWAP_COMMAND = /atomic-swap/i;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Undefined where the system does not tell. */
function hasOpen(pid: number, path: string): boolean | undefined {
  try {
    const { dev, ino } = statSync(path);
    return readdirSync(`/proc/${pid}/fd`).some((descriptor) => {
      const open = statSync(`/proc/${pid}/fd/${descriptor}`, { throwIfNoEntry: false });
      return open?.dev === dev && open.ino === ino;
    });
  } catch {
    return undefined;
  }
}

function commandOf(pid: number): string | undefined {
  if (existsSync(`/proc/${pid}/cmdline`)) return readFileSync(`/proc/${pid}/cmdline`, "utf8");
  return (
    spawnSync("ps", ["-ww", "-o", "command=", "-p", String(pid)], { encoding: "utf8" }).stdout || undefined
  );
}

/** Ids are used again, above all after a reboot, so a running process with that id proves nothing. */
function isHeld(pid: number, content: string, pidPath: string): boolean {
  // In a container, a restarted process often has the id of the one that died.
  if (!(pid > 0) || pid === process.pid || !isRunning(pid)) return false;
  const isOpen = content.endsWith(KEPT_OPEN) ? hasOpen(pid, pidPath) : undefined;
  if (isOpen !== undefined) return isOpen;
  const isFromBeforeBoot = statSync(pidPath).mtimeMs < Date.now() - uptime() * 1_000;
  const command = commandOf(pid);
  return !isFromBeforeBoot && (command === undefined || SWAP_COMMAND.test(command));
}

/** The id of the other process that owns the record, if any does. */
export function holderOf(path: string): number | undefined {
  const content = readIfPresent(`${path}.pid`) ?? "";
  const pid = Number.parseInt(content);
  return isHeld(pid, content, `${path}.pid`) ? pid : undefined;
}

/** Another process may have replaced it since it was read. Then it is put back, and the claim that follows fails. */
function removeStale(pidPath: string, stale: string): void {
  const aside = `${pidPath}.${process.pid}.stale`;
  renameSync(pidPath, aside);
  if (readFileSync(aside, "utf8") !== stale) linkSync(aside, pidPath);
  rmSync(aside);
}

/** Gives the function that lets the record go. */
export function claimRecord(path: string): () => void {
  const [pidPath, draft] = [`${path}.pid`, `${path}.pid.${process.pid}`];
  mkdirSync(dirname(path), { recursive: true });
  const descriptor = openSync(draft, "w");
  try {
    writeFileSync(descriptor, `${process.pid}${KEPT_OPEN}`);
    const stale = readIfPresent(pidPath);
    const pid = holderOf(path);
    if (pid) throw new Error(`${path} is in use by process ${pid}; if that is not a swap, remove ${pidPath}`);
    if (stale !== undefined) removeStale(pidPath, stale);
    // A link appears whole or not at all, so the file is never seen without its process id.
    linkSync(draft, pidPath);
  } catch (error) {
    closeSync(descriptor);
    throw error;
  } finally {
    rmSync(draft);
  }
  return () => {
    rmSync(pidPath, { force: true });
    closeSync(descriptor);
  };
}
