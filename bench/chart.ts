// A bar chart in SVG. Each group has its own scale, as its slowest bar fills the width.
import { duration } from "./format.js";

export interface Group {
  name: string;
  bars: { label: string; seconds: number }[];
}

const [WIDTH, LEFT, LONGEST, ROW] = [640, 190, 380, 20];

export function chart(groups: Group[]): string {
  let y = 0;
  const marks = groups.flatMap(({ name, bars }) => {
    const slowest = Math.max(...bars.map(({ seconds }) => seconds));
    y += ROW / 2;
    return bars.flatMap(({ label, seconds }, index) => {
      const width = Math.max(2, Math.round((LONGEST * seconds) / slowest));
      y += ROW;
      return [
        ...(index === 0 ? [`<text x="12" y="${y}" font-weight="bold">${name}</text>`] : []),
        `<text x="${LEFT - 8}" y="${y}" text-anchor="end">${label}</text>`,
        `<rect x="${LEFT}" y="${y - 12}" width="${width}" height="15" fill="${index ? "#a3aab5" : "#4b3fd1"}"/>`,
        `<text x="${LEFT + width + 6}" y="${y}">${duration(seconds)}</text>`,
      ];
    });
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + ROW}" font-family="sans-serif" font-size="13" fill="#1d2129">`,
    `<title>Time from text to results</title>`,
    `<rect width="100%" height="100%" rx="6" fill="#fff"/>`,
    ...marks,
    "</svg>\n",
  ].join("\n");
}
