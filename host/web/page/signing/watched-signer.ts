import { fromBase64 } from "@cosmjs/encoding";
import type { OfflineDirectSigner } from "@cosmjs/proto-signing";
import { AuthInfo, TxBody, TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { hashOf } from "../../../network/transactions";
import { rethrowFromWallet } from "../core/words";

export interface Signed {
  readonly hash: string;
  /** No later block can hold it. */
  readonly lastHeight: number;
  readonly sequence: bigint;
}

const withoutMemo = (body: TxBody): string =>
  TxBody.encode({ ...body, memo: "" })
    .finish()
    .join();

const sequenceOf = ({ authInfoBytes }: { authInfoBytes: Uint8Array }): bigint | undefined =>
  AuthInfo.decode(authInfoBytes).signerInfos.at(0)?.sequence;

/** A wallet may add a memo or change the fee, which its user then sees. It may change nothing else. */
export const watched = (
  signer: OfflineDirectSigner,
  onAsk: () => void,
  onSigned: (signed: Signed) => void,
): OfflineDirectSigner => ({
  getAccounts: () => signer.getAccounts(),
  async signDirect(address, document) {
    onAsk();
    const sequence = sequenceOf(document)!;
    const asked = TxBody.decode(document.bodyBytes);
    const { signed, signature } = await signer.signDirect(address, document).catch(rethrowFromWallet);
    if (
      withoutMemo(TxBody.decode(signed.bodyBytes)) !== withoutMemo(asked) ||
      sequenceOf(signed) !== sequence
    )
      throw new Error("the wallet signed something other than what you reviewed, so it was not sent");
    const bytes = TxRaw.encode({ ...signed, signatures: [fromBase64(signature.signature)] }).finish();
    onSigned({ hash: hashOf(bytes), sequence, lastHeight: Number(asked.timeoutHeight) });
    return { signed, signature };
  },
});
