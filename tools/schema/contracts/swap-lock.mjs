import { Addr, Asset, Binary, boolean, Cw20ReceiveMsg, define, list, object, optional, page, Timestamp, words } from "../builder.mjs";

const Bytes32 = define("Bytes32", { description: "32 bytes in hex.", type: "string", pattern: "^[0-9a-fA-F]{64}$" });
const LockState = define("LockState", words("open", "redeemed", "refunded"));

const terms = { recipient: Addr, hash: Bytes32, deadline: Timestamp, reference: optional(Bytes32) };
const lock = ["Locks the one coin attached, or the tokens sent.", object({ ...terms, lock_before: optional(Timestamp) })];
const Lock = define("Lock", object({ id: Bytes32, sender: Addr, asset: Asset, ...terms, state: LockState, secret: optional(Bytes32) }));

// ts-codegen's signing client extends its query client, so the call `lock` overrides the query `lock`, which compiles
// only if one's argument fits the other's. For a `oneOf` it takes the definition's name as the argument's type.
const LockQuery = define("any", {
  description: "Its key makes ts-codegen type the argument as `any`, so that the call `lock` can share the query's name.",
  oneOf: [object({ id: Bytes32 })],
});

export default {
  instantiate: object(),
  execute: {
    lock,
    redeem: ["Pays the recipient, before the deadline. Anyone may send it.", object({ id: Bytes32, secret: Bytes32 })],
    refund: ["Pays the sender back, from the deadline on. Anyone may send it.", object({ id: Bytes32 })],
    receive: ["Sent by a CW20 token, with a hook.", Cw20ReceiveMsg],
  },
  hooks: { lock },
  queries: {
    lock: ["One lock or null, with the chain's time.", LockQuery, "LockResponse", object({ lock: optional(Lock), time: Timestamp })],
    locks: ["All locks, open and closed, by id.", object(page), "LocksResponse", object({ locks: list(Lock), next: optional(Binary) })],
    status: ["Whether the contract was ever migrated, with the chain's time.", object(), "StatusResponse", object({ migrated: boolean, time: Timestamp })],
  },
};
