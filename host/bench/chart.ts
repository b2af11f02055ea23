import { grouped } from "../cli/table";
import type { WholeRow } from "./gas-whole";

const COLOURS = { limitbook: "#1a7f5a", oraiswap: "#d9a441", floor: "#0d3f2d" };
const LEGEND = [
  { label: "Limitbook", colour: COLOURS.limitbook, x: 0 },
  { label: "of which any call pays", colour: COLOURS.floor, x: 95 },
  { label: "Oraiswap's order book", colour: COLOURS.oraiswap, x: 255 },
];

const WIDTH = 800;
const BARS_LEFT = 300;
const LONGEST_BAR = 400;
const BAR_PITCH = 15;
const GROUP_GAP = 13;
const HEADER_HEIGHT = 84;

const escaped = (text: string): string =>
  text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const text = (x: number, y: number, content: string, attributes = ""): string =>
  `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${escaped(content)}</text>`;
const box = (x: number, y: number, width: number, colour: string): string =>
  `<rect x="${x}" y="${y}" width="${width}" height="12" rx="2" fill="${colour}"/>`;

/** One pair of bars for each headline row, with Oraiswap's at full length. */
export function gasChart(rows: readonly WholeRow[]): string {
  const shapes = [
    text(20, 28, "Whole gas: what a user pays", 'font-size="17" font-weight="bold"'),
    text(20, 47, "Lower is better. Each pair of bars has its own scale.", 'fill="#57606a"'),
    ...LEGEND.flatMap(({ label, colour, x }) => [
      box(BARS_LEFT + x, 58, 12, colour),
      text(BARS_LEFT + x + 18, 68, label),
    ]),
  ];
  let y = HEADER_HEIGHT;
  for (const { name, limitbook, oraiswap, floor } of rows.filter(({ isHeadline }) => isHeadline)) {
    const length = (gas: number): number => Math.round((gas / oraiswap.whole) * LONGEST_BAR);
    const ours = `${grouped(limitbook.whole)} (${(limitbook.whole / oraiswap.whole).toFixed(2)}×)`;
    shapes.push(
      text(BARS_LEFT - 12, y + BAR_PITCH + 3, name, 'text-anchor="end"'),
      box(BARS_LEFT, y, length(limitbook.whole), COLOURS.limitbook),
      box(BARS_LEFT, y, length(floor), COLOURS.floor),
      text(BARS_LEFT + length(limitbook.whole) + 6, y + 10, ours, 'font-weight="bold"'),
      box(BARS_LEFT, y + BAR_PITCH, LONGEST_BAR, COLOURS.oraiswap),
      text(BARS_LEFT + LONGEST_BAR + 6, y + BAR_PITCH + 10, grouped(oraiswap.whole)),
    );
    y += 2 * BAR_PITCH + GROUP_GAP;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" viewBox="0 0 ${WIDTH} ${y}" role="img"`,
    ` font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#1f2328">`,
    "<title>Whole gas of Limitbook and Oraiswap's order book</title>",
    `<rect width="${WIDTH}" height="${y}" fill="#ffffff"/>`,
    ...shapes,
    "</svg>\n",
  ].join("\n");
}
