// Signs and follows one account's transactions. This folder loads CosmJS, so the page asks for it late.
import type { OfflineSigner } from "@cosmjs/proto-signing";
import { MsgExecuteContract } from "cosmjs-types/cosmwasm/wasm/v1/tx";
import type { Asset } from "../../../client/asset";
import type { EncodeObject, StdFee } from "../../../client/chain-client";
import { isUnconfirmed, type UnconfirmedError } from "../../../client/errors";
import { feeFor, feeUnits, type GasPrice } from "../../../client/gas-price";
import { LimitOrderClient } from "../../../client/limit-order-client";
import { Outcome } from "../../../client/receipts";
import { connectNode } from "../../../network/connect";
import { gasLimitOf } from "../../../network/gas-limit";
import { keyOf } from "../../../network/keys";
import type { NodeClient } from "../../../network/node-client";
import { type CheckedSettings, checkSettings, type NodeSettings } from "../../../network/settings";
import { fromWire, type Setup, toWire } from "../../wire";
import type { Deed } from "../core/deeds";
import { newsOf, type Subject } from "../core/news";
import type { Trace } from "../core/stored";
import { overAmino } from "./amino";
import { endingOf, type Progress, type Tell } from "./progress";
import { type HeldCall, holdCall, unitsCarried } from "./held-call";
import { type Signed, watched } from "./watched-signer";

export { newMnemonic } from "../../../network/keys";

export interface Prepared {
  readonly fee: Asset;
  /** The units that go with its messages. */
  readonly carried: bigint;
  /** Signs exactly the prepared messages and fee. It can be tried again only after a failure, and every call reports. */
  send(report: (progress: Progress) => void): Promise<void>;
}

/** Enough for an order that fills as many others as one may, and for cancelling afterwards. */
const RESERVED_GAS = 6_000_000n;
const PATIENCE = { retryTimeoutMs: 5_000, confirmTimeoutMs: 15_000, pollMs: 150 };
/** An idle practice chain makes few blocks, so a lost transaction would stay open for many minutes. */
const PRACTICE_VALIDITY = { validForBlocks: 12 };
const SENT_ALREADY = "this was sent already, and was not sent again. Review it anew to repeat it";
const DISPLACED =
  "another transaction of this account came first, so this one changed nothing. Review it again";
const LOOK_AGAIN_MS = 3_000;
const NEVER_LANDED = "it did not get into a block in time, and changed nothing";

type Sendable = Pick<Deed, "run" | "subject" | "check">;

export const practiceSigner = (mnemonic: string, prefix: string): Promise<OfflineSigner> =>
  keyOf(mnemonic, { prefix, keyType: "cosmos" });

export class Trader {
  private onAsk: () => void = () => {};
  private onSigned: (signed: Signed) => void = () => {};
  private queue: Promise<void> = Promise.resolve();

  private constructor(
    readonly address: string,
    private readonly client: NodeClient,
    private readonly contract: string,
    private readonly settings: CheckedSettings,
    private gasPrice: GasPrice,
  ) {}

  static async connect(
    url: string,
    { mode, chainId, contract, fees }: Setup,
    wallet: OfflineSigner,
    patience: Partial<NodeSettings> = PATIENCE,
  ): Promise<Trader> {
    const direct = "signDirect" in wallet ? wallet : overAmino(wallet);
    const signer = watched(
      direct,
      () => trader.onAsk(),
      (signed) => trader.onSigned(signed),
    );
    const settings = {
      url,
      chainId,
      signer,
      ...fees,
      ...(mode === "practice" && PRACTICE_VALIDITY),
      ...patience,
    };
    const { client, address } = await connectNode(settings);
    if (address === undefined) throw new Error("the wallet has no account for this chain");
    const trader: Trader = new Trader(
      address,
      client,
      contract,
      checkSettings(settings),
      await client.getGasPrice(),
    );
    return trader;
  }

  /** What "100%" leaves in the wallet. */
  get feeReserve(): Asset {
    return { denom: this.gasPrice.denom, amount: feeUnits(RESERVED_GAS, this.gasPrice) };
  }

  /** Settles the messages and the fee, by the chain's simulation of the whole transaction. */
  async prepare(deed: Sendable): Promise<Prepared> {
    const { address: sender, client, contract, settings } = this;
    const gasPrice = (this.gasPrice = await client.getGasPrice());
    const held = await holdCall(client, { contract, sender, fee: feeFor(RESERVED_GAS, gasPrice) }, deed.run);
    const messages = held.instructions.map(({ contractAddress, msg, funds = [] }) => ({
      typeUrl: MsgExecuteContract.typeUrl,
      value: { sender, contract: contractAddress, msg: new TextEncoder().encode(JSON.stringify(msg)), funds },
    }));
    const simulation = { gasUsed: await client.simulate(sender, messages), events: [] };
    const gas = gasLimitOf(simulation, messages, settings.gasMultiplier, settings.spareFills);
    let isTaken = false;
    return {
      fee: { denom: gasPrice.denom, amount: feeUnits(gas, gasPrice) },
      carried: unitsCarried(held),
      send: async (report) => {
        if (isTaken) return report({ stage: "failed", error: SENT_ALREADY });
        isTaken = true;
        const watch = (progress: Progress): void => {
          if (progress.stage === "failed") isTaken = false;
          report(progress);
        };
        await (this.queue = this.queue.then(() =>
          this.send(held, deed, messages, feeFor(gas, gasPrice), watch),
        ));
      },
    };
  }

  /** Follows a transaction that an earlier visit left open. */
  async recover({ signer: kept, subject, ...sent }: Trace): Promise<Progress> {
    const signer = kept && { address: kept.address, sequence: BigInt(kept.sequence) };
    const sender = kept?.address ?? this.address;
    const tell: Tell = (result) =>
      newsOf(fromWire(subject!) as Subject, new Outcome(result, this.contract, sender), sender);
    for (let firstHeight = sent.firstHeight; ;) {
      const found = await this.client.lookUp({ ...sent, firstHeight, signer }).catch(() => undefined);
      if (found && "tx" in found) return endingOf(found.tx, subject ? tell : undefined);
      if (found?.status === "expired") return { stage: "failed", error: NEVER_LANDED };
      firstHeight = Math.max(firstHeight, found?.searchedTo ?? 0);
      await new Promise((resolve) => setTimeout(resolve, LOOK_AGAIN_MS));
    }
  }

  private async send(
    held: HeldCall,
    { subject, check }: Sendable,
    messages: readonly EncodeObject[],
    fee: StdFee,
    report: (progress: Progress) => void,
  ): Promise<void> {
    const { address, client } = this;
    let about: Pick<Trace, "signer" | "subject"> = {};
    try {
      report({ stage: "signing" });
      // What would fail in its block by now is stopped here, where that costs no fee.
      if ((await client.simulate(address, messages)) > Number(fee.gas))
        throw new Error("the book has changed since the preview, so nothing was sent. Review it again");
      await check?.(new LimitOrderClient(client, this.contract, address));
      // The client signs anew when its sequence is taken. What took it may be this same order, from another window.
      this.onAsk = () => {
        if (about.signer) throw new Error(DISPLACED);
      };
      this.onSigned = ({ hash, lastHeight, sequence }) => {
        about = { signer: { address, sequence: `${sequence}` }, subject: toWire(subject) };
        const firstHeight = lastHeight - this.settings.validForBlocks + 1;
        report({ stage: "pending", sent: { hashes: [hash], firstHeight, lastHeight, ...about } });
      };
      const {
        transactionHash: hash,
        rawLog = "",
        ...tx
      } = await client.signAndBroadcast(address, messages, fee);
      report(await endingOf({ ...tx, hash, rawLog }, held.finish));
    } catch (error) {
      if (!isUnconfirmed(error)) return report({ stage: "failed", error });
      report({ stage: "unknown", sent: { ...error.sent, ...about } });
      void this.settle(error, held).then(report);
    }
  }

  private async settle(open: UnconfirmedError, held: HeldCall): Promise<Progress> {
    for (;;) {
      const tx = await open.settle().catch(() => undefined);
      if (tx === null) return { stage: "failed", error: NEVER_LANDED };
      if (tx) return endingOf(tx, held.finish);
    }
  }
}
