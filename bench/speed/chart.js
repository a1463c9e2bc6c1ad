// The manual's bar charts. They have no background, and their colours are legible on both white and near-black.
import { figure, PEER, RELEASE } from "./report.js";

const WIDTH = 720;
const LABELS = 170;
const LONGEST_BAR = 410;
const ROW = 22;
const COLORS = { text: "#767e89", ours: "#2f81f7", peer: "#8c959f" };

function text(x, y, content, attributes = "") {
  return `<text x="${x}" y="${y}"${attributes}>${content.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</text>`;
}

/** Each panel is a `{ heading, bars }`, and each bar a `{ name, value, label, isOurs }`. All bars have one scale. */
function chart(title, panels, footnote) {
  const greatest = Math.max(...panels.flatMap(({ bars }) => bars.map(({ value }) => value)));
  const shapes = [];
  let y = 0;
  for (const { heading, bars } of panels) {
    y += ROW;
    shapes.push(text(0, y - 6, heading, ' font-weight="600" font-size="14"'));
    for (const { name, value, label, isOurs } of bars) {
      y += ROW;
      const width = Math.max(1, Math.round((LONGEST_BAR * value) / greatest));
      const style = isOurs ? ` fill="${COLORS.ours}" font-weight="600"` : "";
      shapes.push(
        text(LABELS - 10, y - 6, name, ` text-anchor="end"${style}`),
        `<rect x="${LABELS}" y="${y - 19}" width="${width}" height="17" rx="2" fill="${isOurs ? COLORS.ours : COLORS.peer}"/>`,
        text(LABELS + width + 8, y - 6, label, style),
      );
    }
    y += ROW / 2;
  }
  shapes.push(text(0, y + 10, footnote, ' font-size="12"'));
  const size = `width="${WIDTH}" height="${y + 16}" viewBox="0 0 ${WIDTH} ${y + 16}"`;
  const font = `font-family="system-ui, sans-serif" font-size="13" fill="${COLORS.text}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size} ${font}>\n${[`<title>${title}</title>`, ...shapes].join("\n")}\n</svg>\n`;
}

/** Takes the results of `printSpeeds`. */
export function speedChart(results) {
  const panels = results.map(({ heading, speeds }) => ({
    heading,
    bars: speeds
      .filter(({ name }) => name !== RELEASE)
      .map(({ name, speed, ratio }) => {
        const isOurs = name.startsWith("Ambic");
        return { name, value: speed, label: `${figure(speed)} MB/s${isOurs ? `, ${figure(ratio)}×` : ""}`, isOurs };
      }),
  }));
  return chart(
    `Parsing speed of Ambic and ${PEER}, in MB/s`,
    panels,
    `One thread; longer is faster. × is the ratio to ${PEER}.`,
  );
}

const JOBS = {
  "Find calls: kmalloc($A, $B)": ["search, by a name"],
  "Find a shape: $A->$B = $A->$C;": ["search, with no name"],
  "List definitions": ["outline --format ctags", "outline"],
};

/** Takes the result of the section `jobs`. */
export function jobsChart(results) {
  const bar = (name, { median }, isOurs) => ({ name, value: median, label: `${(median / 1000).toFixed(1)} s`, isOurs });
  const panels = Object.entries(JOBS).map(([heading, jobs]) => {
    const rows = jobs.map((name) => results.find(({ job }) => job === name));
    const name = (job) => (job.includes("ctags") ? "ambic, as a tags file" : `ambic ${job.split(",")[0]}`);
    return {
      heading,
      bars: [...rows.map(({ job, ours }) => bar(name(job), ours, true)), bar(rows[0].peer, rows[0].theirs, false)],
    };
  });
  return chart("Whole jobs, in seconds", panels, "Whole processes on 91 MB of Linux, on two cores; shorter is faster.");
}
