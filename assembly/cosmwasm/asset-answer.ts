// Assets as json-as writes them into query answers.
import { amountText } from "./amount";
import { Asset, AssetInfo } from "./asset";

@json
class DenomAnswer {
  denom: string = "";
}

@json
class TokenAnswer {
  contract_addr: string = "";
}

@json
export class AssetInfoAnswer {
  @omitnull() native_token: DenomAnswer | null = null;
  @omitnull() token: TokenAnswer | null = null;
}

@json
export class AssetAnswer {
  info!: AssetInfoAnswer;
  amount: string = "";
}

export function assetInfoAnswer(info: AssetInfo): AssetInfoAnswer {
  const answer = new AssetInfoAnswer();
  if (info.token) answer.token = { contract_addr: info.name };
  else answer.native_token = { denom: info.name };
  return answer;
}

export function assetAnswer(asset: Asset): AssetAnswer {
  return { info: assetInfoAnswer(asset.info), amount: amountText(asset.amount) };
}
