import type { OfflineDirectSigner } from "@cosmjs/proto-signing";
import { checkCall, oneOf, optional, type Rule, rule, shape, text } from "../chain/rules";
import { formatDecimal, multiply, powerOfTen } from "../client/decimal";
import { type GasPrice, parseGasPrice } from "../client/gas-price";
import { KEY_TYPES, type KeyType } from "./key-type";

export interface NodeSettings {
  /** The node's CometBFT RPC, over HTTP or HTTPS. */
  readonly url: string;
  /** A node of any other chain is refused. */
  readonly chainId?: string;
  /** Without it or a `signer`, the client only reads. */
  readonly mnemonic?: string;
  /** A wallet, such as Keplr's, instead of a mnemonic. */
  readonly signer?: OfflineDirectSigner;
  /** Of the mnemonic's address. Default `wasm`. */
  readonly prefix?: string;
  readonly hdPath?: string;
  /** By default `ethereum` if the path has coin type 60 and the chain takes such keys. */
  readonly keyType?: KeyType;
  /** As in `0.025uatom`. More is paid only if the chain demands it. */
  readonly gasPrice?: GasPrice | string;
  /** Default 10 times `gasPrice`. */
  readonly maxGasPrice?: GasPrice | string;
  /** The gas limit over the simulated gas. Default 1.4. */
  readonly gasMultiplier?: number;
  /** Gas is added for this many fills more than were simulated. Default 3. */
  readonly spareFills?: number;
  /** For one HTTP request. Default 20 s. */
  readonly requestTimeoutMs?: number;
  /** No try of a request starts later than this after the first. Default 30 s. */
  readonly retryTimeoutMs?: number;
  /** How long a transaction is followed before it counts as unconfirmed. Default 60 s. */
  readonly confirmTimeoutMs?: number;
  /** The first pause between looks for a transaction. It grows fivefold. Default 200 ms. */
  readonly pollMs?: number;
  /** After this many blocks a transaction that is in none of them is void. Default 100. */
  readonly validForBlocks?: number;
  /** Default 64 MiB. */
  readonly maxResponseBytes?: number;
}

const DEFAULTS = {
  prefix: "wasm",
  gasMultiplier: 1.4,
  spareFills: 3,
  requestTimeoutMs: 20_000,
  retryTimeoutMs: 30_000,
  confirmTimeoutMs: 60_000,
  pollMs: 200,
  validForBlocks: 100,
  maxResponseBytes: 64 * 2 ** 20,
};
const DEFAULT_CAP_FACTOR = 10n;
/** The longest that a timer can wait. */
const MAX_WHOLE = 2 ** 31 - 1;

type Prices = { readonly gasPrice?: GasPrice; readonly maxGasPrice?: GasPrice };

export type CheckedSettings = Omit<NodeSettings, keyof Prices | "mnemonic" | "signer"> &
  typeof DEFAULTS &
  Prices;

const whole = (least: number): Rule =>
  optional(
    rule(
      `a whole number from ${least} to ${MAX_WHOLE}`,
      (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= MAX_WHOLE,
    ),
  );

const price = optional(
  rule(
    'a gas price such as "0.025uatom"',
    (value) => typeof value === "string" || typeof (value as GasPrice | null)?.price?.digits === "bigint",
  ),
);

export const multiplier = rule(
  "a number from 1 to 100",
  (value) => typeof value === "number" && value >= 1 && value <= 100,
);

const SETTINGS = shape({
  url: text,
  chainId: optional(text),
  mnemonic: optional(text),
  signer: optional(rule("a wallet with signDirect", (value) => "signDirect" in Object(value))),
  prefix: optional(text),
  hdPath: optional(text),
  keyType: optional(oneOf(...KEY_TYPES)),
  gasPrice: price,
  maxGasPrice: price,
  gasMultiplier: optional(multiplier),
  spareFills: whole(0),
  requestTimeoutMs: whole(1),
  retryTimeoutMs: whole(0),
  confirmTimeoutMs: whole(0),
  pollMs: whole(1),
  validForBlocks: whole(1),
  maxResponseBytes: whole(1),
});

function checkUrl(url: string): void {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !["http:", "https:"].includes(parsed.protocol)) {
    throw new Error("the node's URL must begin with http:// or https://, as in http://127.0.0.1:26657");
  }
  if (parsed.username || parsed.password)
    throw new Error("the node's URL must not hold a user or a password");
}

function checkPrices(settings: NodeSettings): Prices {
  const [gasPrice, cap] = [settings.gasPrice, settings.maxGasPrice].map((given) =>
    typeof given === "string" ? parseGasPrice(given) : given,
  );
  if (!gasPrice && cap) throw new Error("a cap on the gas price needs a gas price too");
  if (!gasPrice) return {};
  const { denom, price: usual } = gasPrice;
  if (!cap)
    return {
      gasPrice,
      maxGasPrice: { denom, price: multiply(usual, { digits: DEFAULT_CAP_FACTOR, scale: 0 }) },
    };
  const both = `the gas price ${formatDecimal(usual)}${denom} and its cap ${formatDecimal(cap.price)}${cap.denom}`;
  if (cap.denom !== denom) throw new Error(`${both} must be in one denom`);
  if (cap.price.digits * powerOfTen(usual.scale) < usual.digits * powerOfTen(cap.price.scale)) {
    throw new Error(`${both} contradict each other: the cap is lower`);
  }
  return { gasPrice, maxGasPrice: cap };
}

/** With defaults, and without the key. */
export function checkSettings(settings: NodeSettings): CheckedSettings {
  // The usual complaint would quote what may be a mnemonic, or a URL with a provider's key.
  if (typeof settings === "string") throw new TypeError("connectNode takes an object, as in { url }");
  checkCall("connectNode", [settings], { settings: SETTINGS });
  checkUrl(settings.url);
  const { mnemonic, signer, ...rest } = settings;
  if (signer && [mnemonic, rest.hdPath, rest.keyType].some((value) => value !== undefined)) {
    throw new Error("a signer has its own key, so mnemonic, hdPath and keyType cannot go with it");
  }
  const given = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined));
  return { ...DEFAULTS, ...given, url: settings.url, ...checkPrices(settings) };
}
