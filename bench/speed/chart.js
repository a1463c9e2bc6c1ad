// The README's bar chart. It has no background, and its colours are legible on both white and near-black.
import { figure, PEER } from "./report.js";

const WIDTH = 720;
const LABELS = 170;
const LONGEST_BAR = 410;
const ROW = 24;
const COLORS = { text: "#767e89", ours: "#2f81f7", peer: "#8c959f" };

function text(x, y, content, attributes = "") {
  return `<text x="${x}" y="${y}"${attributes}>${content.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</text>`;
}

/** Each panel is a `{ heading, speeds }` from `printSpeeds`. All bars have one scale. */
export function chart(panels) {
  const fastest = Math.max(...panels.flatMap(({ speeds }) => speeds.map(({ speed }) => speed)));
  const shapes = [];
  let y = 0;
  for (const { heading, speeds } of panels) {
    y += ROW;
    shapes.push(text(0, y - 6, heading, ' font-weight="600" font-size="14"'));
    for (const { name, speed, ratio } of speeds) {
      y += ROW;
      const isOurs = name.startsWith("Ambic");
      const width = Math.max(1, Math.round((LONGEST_BAR * speed) / fastest));
      const style = isOurs ? ` fill="${COLORS.ours}" font-weight="600"` : "";
      shapes.push(
        text(LABELS - 10, y - 6, name, ` text-anchor="end"${style}`),
        `<rect x="${LABELS}" y="${y - 19}" width="${width}" height="17" rx="2" fill="${isOurs ? COLORS.ours : COLORS.peer}"/>`,
        text(LABELS + width + 8, y - 6, `${figure(speed)} MB/s${isOurs ? `, ${figure(ratio)}×` : ""}`, style),
      );
    }
    y += ROW / 2;
  }
  shapes.push(text(0, y + 10, `One thread; longer is faster. × is the ratio to ${PEER}.`, ' font-size="12"'));
  const size = `width="${WIDTH}" height="${y + 16}" viewBox="0 0 ${WIDTH} ${y + 16}"`;
  const font = `font-family="system-ui, sans-serif" font-size="13" fill="${COLORS.text}"`;
  const title = "<title>Parsing speed of Ambic and its peers, in MB/s</title>";
  return `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size} ${font}>\n${[title, ...shapes].join("\n")}\n</svg>\n`;
}
