// Lets a wallet that signs only amino JSON, as a Ledger does, stand where the client asks for `signDirect`.
import { makeSignDoc, type OfflineAminoSigner } from "@cosmjs/amino";
import { createWasmAminoConverters } from "@cosmjs/cosmwasm";
import { makeAuthInfoBytes, type OfflineDirectSigner } from "@cosmjs/proto-signing";
import { SignMode } from "cosmjs-types/cosmos/tx/signing/v1beta1/signing";
import { AuthInfo, TxBody } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { MsgExecuteContract } from "cosmjs-types/cosmwasm/wasm/v1/tx";

export function overAmino(wallet: OfflineAminoSigner): OfflineDirectSigner {
  const { aminoType: type, toAmino } = createWasmAminoConverters()[MsgExecuteContract.typeUrl];
  return {
    getAccounts: () => wallet.getAccounts(),
    async signDirect(address, document) {
      const body = TxBody.decode(document.bodyBytes);
      const { fee, signerInfos } = AuthInfo.decode(document.authInfoBytes);
      const [{ publicKey, sequence }] = signerInfos;
      const asked = makeSignDoc(
        body.messages.map(({ value }) => ({ type, value: toAmino(MsgExecuteContract.decode(value)) })),
        { amount: fee!.amount, gas: `${fee!.gasLimit}` },
        document.chainId,
        body.memo,
        `${document.accountNumber}`,
        `${sequence}`,
        body.timeoutHeight,
      );
      // The messages that are sent are ours. If the wallet signed others, the chain refuses the signature.
      const { signed, signature } = await wallet.signAmino(address, asked);
      const bodyBytes = TxBody.encode({ ...body, memo: signed.memo }).finish();
      const authInfoBytes = makeAuthInfoBytes(
        [{ pubkey: publicKey!, sequence }],
        signed.fee.amount,
        Number(signed.fee.gas),
        signed.fee.granter,
        signed.fee.payer,
        SignMode.SIGN_MODE_LEGACY_AMINO_JSON,
      );
      return { signed: { ...document, bodyBytes, authInfoBytes }, signature };
    },
  };
}
