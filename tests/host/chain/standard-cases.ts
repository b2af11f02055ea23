// Messages and queries that never reach their module. tests/wasmd sends them to a node too.
import { coin } from "../probe";

const any = (type_url: string, value = "") => ({ any: { type_url, value } });
const weighted = (choice: object) => ({ gov: { vote_weighted: { proposal_id: 1, options: [choice] } } });

/** A reply can catch these. */
export const REFUSED_MESSAGES: [message: object, codespace: string, code: number][] = [
  [any("cosmos.staking.v1beta1.MsgDelegate"), "wasm", 10],
  [any("/cosmos.bank.v1beta1.MsgSent"), "wasm", 10],
  [any("/cosmwasm.wasm.v1.MsgExecute"), "wasm", 10],
  [any("/cosmos.staking.v1beta1.MsgDelegate", "CgU="), "wasm", 10],
  [any("/cosmos.staking.v1beta1.MsgDelegate", "CAE="), "wasm", 10],
  [{ staking: { delegat: {} } }, "wasm", 20],
  [{ distribution: {} }, "wasm", 20],
  [{ gov: { veto: {} } }, "wasm", 20],
  [{ ibc: { open_channel: {} } }, "wasm", 20],
  [{ ibc2: { transfer: {} } }, "wasm", 20],
  [{ staking: { delegate: {} } }, "sdk", 10],
  [{ staking: { undelegate: { amount: coin(-1) } } }, "undefined", 1],
  [{ distribution: { fund_community_pool: { amount: [coin("x")] } } }, "sdk", 10],
  [{ ibc: { transfer: { amount: coin("1.5") } } }, "sdk", 10],
  [{ ibc2: { write_acknowledgement: {} } }, "wasm", 12],
  [weighted({ option: "yes", weight: "half" }), "undefined", 1],
  [weighted({ weight: "1" }), "wasm", 14],
];

/** These make the contract's whole result unreadable. */
export const UNREADABLE_MESSAGES: [message: object, code: number][] = [
  [{ gov: { vote: { proposal_id: 1, option: "maybe" } } }, 29],
  [{ gov: { vote: { proposal_id: "1", option: "yes" } } }, 29],
  [{ gov: { vote: { proposal_id: 1, option: "yes", vote: "yes" } } }, 29],
  [{ gov: { vote: { proposal_id: 1 } } }, 111_222],
  [{ staking: "delegate" }, 29],
  [{ staking: { delegate: { amount: { denom: "stake", amount: 1 } } } }, 29],
  [{ distribution: { fund_community_pool: { amount: coin(1) } } }, 29],
  [{ ibc: { transfer: { timeout: { timestamp: 1 } } } }, 29],
  [{ ibc: { send_packet: { data: "!" } } }, 29],
  [{ ibc2: { send_packet: { timeout: "soon" } } }, 29],
];

export const MALFORMED_QUERIES: [query: object, pathInAnswer: string][] = [
  [{ staking: { validator: { address: 1 } } }, "error.invalid_request"],
  [{ ibc: { channel: "channel-0" } }, "error.invalid_request"],
  [{ staking: { bonded: {} } }, "error.unsupported_request"],
  [{ distribution: { rewards: {} } }, "error.unsupported_request"],
  [{ staking: { all_delegations: { delegator: "bob" } } }, "ok.error"],
  [{ distribution: { delegator_validators: { delegator_address: "bob" } } }, "ok.error"],
];
