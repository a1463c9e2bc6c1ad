// test/cases/README.md has the meaning of the marks.
import { expect, test } from "vitest";
import { openProject } from "../../src/project/index.ts";
import { readFileCases } from "../support/file-cases.js";

function withoutMarks(marked) {
  const marks = [];
  const files = {};
  for (const [file, text] of Object.entries(marked)) {
    let removed = 0;
    files[file] = text.replace(/\/\*([\d,]+)(!?)\*\//g, (mark, numbers, bang, index) => {
      marks.push({ file, start: index - removed, numbers: numbers.split(","), definition: bang !== "" });
      removed += mark.length;
      return "";
    });
  }
  return { files, marks };
}

const shown = ({ file, start }) => `${file}@${start}`;
const places = (list) => list.map(shown).sort();
const ids = (entities) => entities.map(({ id }) => id).sort();
const cases = ["names.txt", "more-names.txt"].flatMap((name) =>
  readFileCases(new URL(`../cases/${name}`, import.meta.url)),
);

test.each(cases)("$title", (marked) => {
  const { files, marks } = withoutMarks(marked.files);
  const project = openProject({ files });
  const entities = new Map();
  for (const mark of marks.filter(({ numbers }) => numbers.length === 1)) {
    const found = project.entitiesAt(mark.file, mark.start);
    expect(found, shown(mark)).toEqual([entities.get(mark.numbers[0]) ?? expect.anything()]);
    entities.set(mark.numbers[0], found[0]);
  }
  expect(new Set(ids([...entities.values()])).size).toBe(entities.size);

  for (const mark of marks) {
    const name = openProject({ files })
      .names(mark.file)
      .find(({ start }) => start === mark.start);
    expect(ids(name.entities), shown(mark)).toEqual(ids(mark.numbers.map((it) => entities.get(it))));
  }
  for (const [number, entity] of entities) {
    const own = marks.filter(({ numbers }) => numbers.includes(number));
    const isDefinition = ({ definition }) => definition;
    const { references, unsure } = project.references(entity);
    expect([places(references), unsure], entity.id).toEqual([places(own), []]);
    expect(places(project.declarations(entity).filter(isDefinition)), entity.id).toEqual(
      places(own.filter(isDefinition)),
    );
    const shared = own.filter(({ numbers }) => numbers.length > 1);
    const { edits, refused } = project.rename(entity, "renamed");
    expect([places(edits), places(refused)], entity.id).toEqual([places(shared.length > 0 ? [] : own), places(shared)]);
  }
});
