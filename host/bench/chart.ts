import { grouped } from "../cli/table";
import type { ComparedCall } from "./gas-compared";

const SERIES = [
  { key: "limitbook", label: "Limitbook", colour: "#1a7f5a" },
  { key: "mirror", label: "Mirror's release", colour: "#8a93a0" },
  { key: "oraiswap", label: "Oraiswap's order book", colour: "#d9a441" },
] as const;

const WIDTH = 760;
const BARS_LEFT = 215;
const LONGEST_BAR = 440;
const BAR_PITCH = 15;
const GROUP_GAP = 13;
const HEADER_HEIGHT = 84;

const escaped = (text: string): string =>
  text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const text = (x: number, y: number, content: string, attributes = ""): string =>
  `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${escaped(content)}</text>`;
const box = (x: number, y: number, width: number, colour: string): string =>
  `<rect x="${x}" y="${y}" width="${width}" height="12" rx="2" fill="${colour}"/>`;

/** One group of bars for each call. The calls span two orders of magnitude, so each group has its own scale. */
export function gasChart(calls: readonly ComparedCall[]): string {
  const shapes = [
    text(20, 28, "Contract gas per call", 'font-size="17" font-weight="bold"'),
    text(20, 47, "Lower is better. Each group of bars has its own scale.", 'fill="#57606a"'),
    ...SERIES.flatMap(({ label, colour }, i) => {
      const x = BARS_LEFT + [0, 100, 240][i];
      return [box(x, 58, 12, colour), text(x + 18, 68, label)];
    }),
  ];
  let y = HEADER_HEIGHT;
  for (const call of calls) {
    const bars = SERIES.flatMap(({ key, colour }) =>
      call[key] ? [{ key, colour, gas: call[key].total }] : [],
    );
    const most = Math.max(...bars.map(({ gas }) => gas));
    shapes.push(text(BARS_LEFT - 12, y + (bars.length * BAR_PITCH) / 2 + 3, call.name, 'text-anchor="end"'));
    for (const { key, colour, gas } of bars) {
      const width = Math.round((gas / most) * LONGEST_BAR);
      const weight = key === "limitbook" ? 'font-weight="bold"' : "";
      shapes.push(
        box(BARS_LEFT, y, width, colour),
        text(BARS_LEFT + width + 6, y + 10, grouped(gas), weight),
      );
      y += BAR_PITCH;
    }
    y += GROUP_GAP;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" viewBox="0 0 ${WIDTH} ${y}" role="img"`,
    ` font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#1f2328">`,
    "<title>Contract gas of Limitbook, Mirror's release and Oraiswap's order book</title>",
    `<rect width="${WIDTH}" height="${y}" fill="#ffffff"/>`,
    ...shapes,
    "</svg>\n",
  ].join("\n");
}
