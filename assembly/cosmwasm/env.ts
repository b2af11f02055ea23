// The VM's imports. The compiler takes the import module's name, "env", from this file's name.
import { Region } from "./region";

export declare function db_write(key: Region, value: Region): void;
export declare function db_remove(key: Region): void;
export declare function db_scan(start: Region, end: Region, order: i32): u32;
export declare function db_next(iterator: u32): Region;
export declare function addr_validate(text: Region): Region | null;
export declare function addr_canonicalize(text: Region, out: Region): Region | null;
export declare function addr_humanize(bytes: Region, out: Region): Region | null;
export declare function abort(message: Region): void;
