import { moduleAt } from "../chain/bank/accounts";
import { mint } from "../chain/bank/bank";
import { KEY } from "../chain/store/keys";
import type { Coin } from "../chain/types";
import { LIMITS } from "./limits";
import type { Producer } from "./producer";
import { status } from "./queries";

const MINUTE_MS = 60_000;

/** Makes new coins for whoever asks. */
export class Faucet {
  /** When the last minute's grants were made. */
  private grantTimes: number[] = [];

  constructor(
    private readonly producer: Producer,
    private readonly coins: readonly Coin[],
  ) {}

  /** All its coins, or the one named. */
  grant(address: string, denom: string | undefined): readonly Coin[] {
    const { ledger } = this.producer;
    if (this.coins.length === 0) throw status("Unimplemented", "this node has no faucet");
    const coins = this.coins.filter((coin) => coin.denom === (denom ?? coin.denom));
    if (coins.length === 0) {
      throw status(
        "InvalidArgument",
        `the faucet gives ${this.coins.map((coin) => coin.denom).join(", ")}, not ${denom!.slice(0, 128)}`,
      );
    }
    const decoded = ledger.addresses.decode(address);
    if ("refusal" in decoded) throw status("InvalidArgument", `invalid address: ${decoded.refusal}`);
    const recipient = address.toLowerCase();
    if (
      moduleAt(ledger.addresses, recipient) ||
      ledger.read(({ store }) => store.get(KEY.blocked(recipient)) !== undefined)
    ) {
      throw status("InvalidArgument", `${recipient} is not allowed to receive funds`);
    }
    const now = performance.now();
    this.grantTimes = this.grantTimes.filter((time) => now - time < MINUTE_MS);
    if (this.grantTimes.length >= LIMITS.faucetGrantsPerMinute) {
      throw status(
        "ResourceExhausted",
        `the faucet makes at most ${LIMITS.faucetGrantsPerMinute} grants a minute`,
      );
    }
    this.producer.edit((context) => mint(context, recipient, coins));
    this.grantTimes.push(now);
    return coins;
  }
}
