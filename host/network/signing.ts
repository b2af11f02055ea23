// A transaction's bytes, for a node to simulate or to run.
import type { StdFee } from "@cosmjs/amino";
import { fromBase64 } from "@cosmjs/encoding";
import { type AccountData, makeAuthInfoBytes, makeSignDoc } from "@cosmjs/proto-signing";
import type { OfflineDirectSigner, Registry } from "@cosmjs/proto-signing";
import { PubKey } from "cosmjs-types/cosmos/crypto/secp256k1/keys";
import { TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import type { EncodeObject } from "../client/chain-client";
import type { AccountState } from "./queries";

const SIGNATURE_BYTES = 64;

export interface Body {
  readonly messages: readonly EncodeObject[];
  readonly memo: string;
  readonly timeoutHeight?: bigint;
}

/** An account of the signer, with the chain's name for its kind of key. */
export type SigningAccount = AccountData & { readonly keyUrl: string };

export class Signing {
  constructor(
    private readonly registry: Registry,
    private readonly chainId: string,
    private readonly signer: OfflineDirectSigner | undefined,
    private readonly accounts: readonly SigningAccount[],
  ) {}

  requireKey(address: string): SigningAccount {
    const account = this.accounts.find((known) => known.address === address);
    if (account) return account;
    if (!this.signer) throw new Error("this client only reads: it was given no mnemonic and no signer");
    throw new Error(
      `the key signs for ${this.accounts.map((known) => known.address).join(", ")}, not ${address}`,
    );
  }

  unsigned(address: string, sequence: bigint, body: Body): Uint8Array {
    const parts = this.parts(address, sequence, body, { gas: "0", amount: [] });
    return TxRaw.encode({ ...parts, signatures: [new Uint8Array()] }).finish();
  }

  /** No node takes it, since no signature is all zeros. */
  falselySigned(address: string, sequence: bigint, body: Body, fee: StdFee): Uint8Array {
    const parts = this.parts(address, sequence, body, fee);
    return TxRaw.encode({ ...parts, signatures: [new Uint8Array(SIGNATURE_BYTES)] }).finish();
  }

  async signed(address: string, state: AccountState, body: Body, fee: StdFee): Promise<Uint8Array> {
    const { bodyBytes, authInfoBytes } = this.parts(address, state.sequence, body, fee);
    const document = makeSignDoc(bodyBytes, authInfoBytes, this.chainId, state.accountNumber);
    // A wallet may change the fee, so what it has signed is what is sent.
    const { signed, signature } = await this.signer!.signDirect(address, document);
    return TxRaw.encode({ ...signed, signatures: [fromBase64(signature.signature)] }).finish();
  }

  private parts(address: string, sequence: bigint, body: Body, fee: StdFee): Omit<TxRaw, "signatures"> {
    const { keyUrl, pubkey: key } = this.requireKey(address);
    if (!/^\d{1,15}$/.test(fee.gas))
      throw new Error(`the fee's gas must be a string of digits, not ${fee.gas}`);
    const signers = [{ pubkey: { typeUrl: keyUrl, value: PubKey.encode({ key }).finish() }, sequence }];
    return {
      bodyBytes: this.registry.encodeTxBody(body),
      authInfoBytes: makeAuthInfoBytes(signers, fee.amount, Number(fee.gas), fee.granter, fee.payer),
    };
  }
}
