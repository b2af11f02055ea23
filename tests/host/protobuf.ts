// Protobuf messages and queries of the bank and of wasm, in the forms in which CosmJS and contracts send them.
import { GRPC_ROUTES } from "../../host/chain/grpc/router";
import { MESSAGE_TYPES } from "../../host/chain/tx/decode";

const inBase64 = (type, value) =>
  Buffer.from(type.encode(type.fromPartial(value)).finish()).toString("base64");

export const wasmMessage = (name: string, value: object) => ({
  typeUrl: `/cosmwasm.wasm.v1.Msg${name}`,
  value,
});
export const bankMessage = (name: string, value: object) => ({
  typeUrl: `/cosmos.bank.v1beta1.Msg${name}`,
  value,
});

export const asAny = ({ typeUrl, value }, variant = "any") => ({
  [variant]: { type_url: typeUrl, value: inBase64(MESSAGE_TYPES.get(typeUrl), value) },
});

export const bankPath = (method: string) => `/cosmos.bank.v1beta1.Query/${method}`;
export const wasmPath = (method: string) => `/cosmwasm.wasm.v1.Query/${method}`;

export const protobufQuery = (variant: "grpc" | "stargate", path: string, request: object) => ({
  [variant]: { path, data: inBase64(GRPC_ROUTES.get(path)!.request, request) },
});

export const [NOBODY, EVERYBODY] = [1, 3].map((permission) => ({ permission, addresses: [] }));
export const anyOf = (...addresses: string[]) => ({ permission: 4, addresses });
export const json = (value: unknown) => new TextEncoder().encode(JSON.stringify(value));
