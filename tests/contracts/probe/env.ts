// The imports that the contract library does not declare.
import { Region } from "../../../assembly/cosmwasm/region";

export declare function db_read(key: Region): Region | null;
export declare function db_next_key(iterator: u32): Region | null;
export declare function db_next_value(iterator: u32): Region | null;
export declare function query_chain(request: Region): Region;
export declare function debug(text: Region): void;
export declare function secp256k1_verify(hash: Region, signature: Region, key: Region): u32;
export declare function secp256r1_verify(hash: Region, signature: Region, key: Region): u32;
export declare function secp256k1_recover_pubkey(hash: Region, signature: Region, param: u32): u64;
export declare function secp256r1_recover_pubkey(hash: Region, signature: Region, param: u32): u64;
export declare function ed25519_verify(message: Region, signature: Region, key: Region): u32;
export declare function ed25519_batch_verify(messages: Region, signatures: Region, keys: Region): u32;
export declare function bls12_381_aggregate_g1(points: Region, out: Region): u32;
