// Sends a scenario's messages as bytes, on either kind of chain, so that no integer passes through a float.
import type { CallTrace } from "../../chain";
import type { Coin, TxResult } from "../../client/chain-client";
import { EmbeddedSession, type NodeSession, type Session } from "../session";

interface Call {
  readonly sender: string;
  readonly msg: Uint8Array;
  readonly funds: readonly Coin[];
}

export interface Answer {
  readonly data: Uint8Array;
  readonly gasUsed?: bigint;
  readonly trace?: readonly CallTrace[];
}

export interface Messenger {
  instantiate(call: Call, codeId: number, label: string, admin?: string): Promise<TxResult>;
  execute(call: Call, contract: string): Promise<TxResult>;
  migrate(call: Call, contract: string, codeId: number): Promise<TxResult>;
  query(msg: Uint8Array, contract: string): Promise<Answer>;
}

function embeddedMessenger({ chain }: EmbeddedSession): Messenger {
  return {
    instantiate: ({ sender, msg, funds }, codeId, label, admin) =>
      chain.instantiate(sender, codeId, msg, label, "auto", { funds, admin }),
    execute: ({ sender, msg, funds }, contract) => chain.execute(sender, contract, msg, "auto", "", funds),
    migrate: ({ sender, msg }, contract, codeId) => chain.migrate(sender, contract, codeId, msg),
    query: (msg, contract) => chain.queryWithGas(contract, msg),
  };
}

function nodeMessenger({ chain }: NodeSession): Messenger {
  const send = async (type: string, call: Call, fields: object): Promise<TxResult> => {
    const message = { typeUrl: `/cosmwasm.wasm.v1.Msg${type}Contract`, value: { ...call, ...fields } };
    const result = await chain.signAndBroadcast(call.sender, [message], "auto");
    if (result.code !== 0) throw new Error(result.rawLog);
    return result;
  };
  return {
    instantiate: (call, codeId, label, admin) =>
      send("Instantiate", call, { codeId: BigInt(codeId), label, admin }),
    execute: (call, contract) => send("Execute", call, { contract }),
    migrate: (call, contract, codeId) => send("Migrate", call, { contract, codeId: BigInt(codeId) }),
    query: async (msg, contract) => ({ data: await chain.queryContractBytes(contract, msg) }),
  };
}

export const messengerOf = (session: Session): Messenger =>
  session instanceof EmbeddedSession ? embeddedMessenger(session) : nodeMessenger(session as NodeSession);
