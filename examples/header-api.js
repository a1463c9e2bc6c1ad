// A header's API as JSON: node examples/header-api.js examples/list.h
import { readFileSync } from "node:fs";
import { parse } from "ambic";
import { outline } from "ambic/analysis";

const [file = "examples/list.h"] = process.argv.slice(2);
const parsed = parse(readFileSync(file), { comments: true, bodies: "skip" });
const api = outline(parsed).filter((entry) => entry.linkage !== "internal");

const brief = ({ kind, name, signature, value, doc, members }) => ({
  kind,
  name,
  signature,
  value,
  doc,
  members: members?.map(brief),
});
console.log(JSON.stringify(api.map(brief), (_, value) => value ?? undefined, 2));
