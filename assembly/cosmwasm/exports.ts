// The exports that every contract shares. A contract's entry file re-exports them.
import "./abort";
import { Region } from "./region";

export function allocate(size: i32): Region {
  return Region.reserve(size);
}

/** Each call gets a new instance, so nothing needs freeing. */
export function deallocate(region: Region): void {
  void region;
}

export function interface_version_8(): void {}

export function requires_iterator(): void {}
