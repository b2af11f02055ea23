import { formatRatio, formatUnits, parseDecimal, powerOfTen } from "../client/decimal";
import type { Pair } from "../market/currency";
import type { Rung } from "../market/depth";
import { table } from "./table";
import type { Line } from "./terminal";

const BAR_CELLS = 28n;
const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

function bar(amount: bigint, longest: bigint): string {
  const eighths = Number((amount * BAR_CELLS * 8n) / longest) || 1;
  return "█".repeat(eighths >> 3) + EIGHTHS[eighths % 8];
}

function spreadText(ask: Rung | undefined, bid: Rung | undefined): string {
  if (!ask || !bid) return ask ? "no bids" : "no asks";
  const prices = [ask, bid].map(({ price }) => parseDecimal(price));
  const scale = Math.max(...prices.map((price) => price.scale));
  const [high, low] = prices.map((price) => price.digits * powerOfTen(scale - price.scale));
  if (high <= low) return 'crossed: "limitbook match" trades the overlap';
  return `spread ${formatUnits(high - low, scale)} (${formatRatio(200n * (high - low), high + low, 3)}%)`;
}

/** Asks above bids, the best of each in the middle, with a bar for each running total. */
export function depthChart(asks: readonly Rung[], bids: readonly Rung[], { base, quote }: Pair): Line[] {
  if (asks.length + bids.length === 0) return [`No open orders between ${base.symbol} and ${quote.symbol}.`];
  const rungs = [...asks.toReversed(), ...bids];
  const longest = rungs.reduce((most, { total }) => (total > most ? total : most), 1n);
  const [heading, ...rows] = table(
    [
      ["", "left"],
      [`price ${quote.symbol}`, "point"],
      [`amount ${base.symbol}`, "point"],
      ["orders", "right"],
      ["total", "point"],
      ["depth", "left"],
    ],
    rungs.map(({ price, amount, orderCount, total }, index) => [
      index < asks.length ? "ask" : "bid",
      price,
      formatUnits(amount, base.decimals),
      String(orderCount),
      formatUnits(total, base.decimals),
      bar(total, longest),
    ]),
  );
  return [
    { text: heading, tone: "bold" },
    ...rows.slice(0, asks.length).map((text): Line => ({ text, tone: "red" })),
    {
      text: `───── ${spreadText(asks[0], bids[0])} `.padEnd(
        heading.length - "depth".length + Number(BAR_CELLS),
        "─",
      ),
      tone: "dim",
    },
    ...rows.slice(asks.length).map((text): Line => ({ text, tone: "green" })),
  ];
}
