// Who must have sent a protobuf message of another module. Loading this loads cosmjs-types.
import { bech32 } from "bech32";
import { BinaryReader, WireType } from "cosmjs-types/binary";
import { type Bytes, fromArray, toArray } from "../../vm/bytes";
import { fail } from "../errors";

/** The number of the field that names the signer, in Cosmos SDK 0.53 and ibc-go 10. */
const SIGNER_FIELDS: Record<string, Record<string, number>> = {
  "cosmos.auth.v1beta1": { UpdateParams: 1 },
  "cosmos.authz.v1beta1": { Grant: 1, Exec: 1, Revoke: 1 },
  "cosmos.circuit.v1": { AuthorizeCircuitBreaker: 1, TripCircuitBreaker: 1, ResetCircuitBreaker: 1 },
  "cosmos.consensus.v1": { UpdateParams: 1 },
  "cosmos.crisis.v1beta1": { VerifyInvariant: 1, UpdateParams: 1 },
  "cosmos.distribution.v1beta1": {
    SetWithdrawAddress: 1,
    WithdrawDelegatorReward: 1,
    WithdrawValidatorCommission: 1,
    FundCommunityPool: 2,
    UpdateParams: 1,
    CommunityPoolSpend: 1,
    DepositValidatorRewardsPool: 1,
  },
  "cosmos.evidence.v1beta1": { SubmitEvidence: 1 },
  "cosmos.feegrant.v1beta1": { GrantAllowance: 1, RevokeAllowance: 1, PruneAllowances: 1 },
  "cosmos.gov.v1": {
    SubmitProposal: 3,
    ExecLegacyContent: 2,
    Vote: 2,
    VoteWeighted: 2,
    Deposit: 2,
    UpdateParams: 1,
    CancelProposal: 2,
  },
  "cosmos.gov.v1beta1": { SubmitProposal: 3, Vote: 2, VoteWeighted: 2, Deposit: 2 },
  "cosmos.group.v1": {
    CreateGroup: 1,
    UpdateGroupMembers: 1,
    UpdateGroupAdmin: 1,
    UpdateGroupMetadata: 1,
    CreateGroupPolicy: 1,
    UpdateGroupPolicyAdmin: 1,
    CreateGroupWithPolicy: 1,
    UpdateGroupPolicyDecisionPolicy: 1,
    UpdateGroupPolicyMetadata: 1,
    SubmitProposal: 2,
    WithdrawProposal: 2,
    Vote: 2,
    Exec: 2,
    LeaveGroup: 1,
  },
  "cosmos.mint.v1beta1": { UpdateParams: 1 },
  "cosmos.nft.v1beta1": { Send: 3 },
  "cosmos.protocolpool.v1": {
    FundCommunityPool: 1,
    CommunityPoolSpend: 1,
    CreateContinuousFund: 1,
    CancelContinuousFund: 1,
    UpdateParams: 1,
  },
  "cosmos.slashing.v1beta1": { Unjail: 1, UpdateParams: 1 },
  "cosmos.staking.v1beta1": {
    CreateValidator: 5,
    EditValidator: 2,
    Delegate: 1,
    BeginRedelegate: 1,
    Undelegate: 1,
    CancelUnbondingDelegation: 1,
    UpdateParams: 1,
  },
  "cosmos.upgrade.v1beta1": { SoftwareUpgrade: 1, CancelUpgrade: 1 },
  "cosmos.vesting.v1beta1": {
    CreateVestingAccount: 1,
    CreatePermanentLockedAccount: 1,
    CreatePeriodicVestingAccount: 1,
  },
  "ibc.applications.interchain_accounts.controller.v1": {
    RegisterInterchainAccount: 1,
    SendTx: 1,
    UpdateParams: 1,
  },
  "ibc.applications.interchain_accounts.host.v1": { UpdateParams: 1, ModuleQuerySafe: 1 },
  "ibc.applications.transfer.v1": { Transfer: 4, UpdateParams: 1 },
  "ibc.core.channel.v1": {
    ChannelOpenInit: 3,
    ChannelOpenTry: 7,
    ChannelOpenAck: 7,
    ChannelOpenConfirm: 5,
    ChannelCloseInit: 3,
    ChannelCloseConfirm: 5,
    RecvPacket: 4,
    Timeout: 5,
    TimeoutOnClose: 6,
    Acknowledgement: 5,
  },
  "ibc.core.channel.v2": { SendPacket: 4, RecvPacket: 4, Timeout: 5, Acknowledgement: 5 },
};

/** The signers as account addresses with `prefix`, or undefined for a type that is not listed. */
export function signersOf(typeUrl: string, value: Bytes, prefix: string): string[] | undefined {
  const [, module, name] = /^\/(\w+\..+)\.Msg([A-Z]\w*)$/.exec(typeUrl) ?? [];
  const field = SIGNER_FIELDS[module]?.[name];
  if (field === undefined) return undefined;
  const signers: string[] = [];
  try {
    const reader = new BinaryReader(toArray(value));
    while (reader.pos < reader.len) {
      const tag = reader.uint32();
      if (tag >>> 3 !== field) reader.skipType(tag & 7);
      else if ((tag & 7) === WireType.Bytes) signers.push(fromArray(reader.bytes()));
      else throw new Error(`wire type ${tag & 7} for the signer`);
    }
  } catch (error) {
    throw fail.txDecode(`${typeUrl}: ${(error as Error).message}`);
  }
  return (signers.length > 0 ? signers : [""]).map((signer) => {
    // A validator signs with the account that has the same bytes.
    const parts = bech32.decodeUnsafe(signer, signer.length);
    return parts?.prefix === `${prefix}valoper` ? bech32.encode(prefix, parts.words, signer.length) : signer;
  });
}
