import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { parseFiles } from "../../dist/batch.js";
import { folderWith, numberedFiles, root } from "../support/command.js";

const FIRST_NAME = "return ast.body[0].declarators[0].name;";
const THROWS_LATER = "return new Promise(() => setTimeout(() => { throw null; }));";

/** A folder of C files, and a task whose body sees `ast`, `errors`, `file`, `data` and `name`. */
function job(files, body = FIRST_NAME) {
  const folder = folderWith({
    ...files,
    "task.mjs": `
      import { appendFileSync } from "node:fs";
      import { basename } from "node:path";
      import { isMainThread, threadId } from "node:worker_threads";
      export default ({ ast, errors }, { file, data }) => {
        const name = basename(file);
        appendFileSync(new URL("log", import.meta.url), name + "\\n");
        ${body}
      };`,
  });
  const ran = () => readFileSync(join(folder, "log"), "utf8").split("\n").slice(0, -1);
  return { folder, task: join(folder, "task.mjs"), ran };
}

async function all(results) {
  const list = [];
  for await (const result of results) list.push(result);
  return list;
}

const values = async (results) => (await all(results)).map(({ value }) => value);

test("a small job runs on the calling thread", async () => {
  const { folder, task } = job(numberedFiles(3), "return isMainThread;");
  expect(await values(parseFiles(folder, { task }))).toEqual([true, true, true]);
});

test("a large job runs each file once, on workers, in input order on request", async () => {
  const { folder, task, ran } = job(numberedFiles(600), "return [name, isMainThread];");
  const names = Object.keys(numberedFiles(600));
  expect(await values(parseFiles(folder, { task, ordered: true }))).toEqual(names.map((name) => [name, false]));
  expect(ran().sort()).toEqual(names);
});

test("slow files spread over the workers, and come as they finish", async () => {
  const body = `return new Promise((done) => setTimeout(done, name === "000.c" ? 3000 : 60, [name, threadId]));`;
  const { folder, task } = job(numberedFiles(6), body);
  const results = await values(parseFiles(folder, { task, jobs: 2 }));
  expect(results[0][0]).not.toBe("000.c");
  expect(new Set(results.map(([, thread]) => thread)).size).toBe(2);
});

describe.each([
  ["without workers", {}],
  ["with workers", { jobs: 2 }],
])("%s", (_, mode) => {
  test("the task gets the data, and a tree parsed with the options", async () => {
    const { folder, task } = job(
      { "a.c": "int x = (T) * p;" },
      "return data.tag + ast.body[0].declarators[0].initializer.type;",
    );
    const options = { ...mode, task: pathToFileURL(task), data: { tag: "a " }, parse: { typedefs: ["T"] } };
    expect(await values(parseFiles(folder, options))).toEqual(["a CastExpression"]);
  });

  test("files are preprocessed on request", async () => {
    const { folder, task } = job({ "a.c": "#include <n.h>\nint NAME;", "inc/n.h": "#define NAME expanded\n" });
    const preprocess = { includePaths: [join(folder, "inc")] };
    expect(await values(parseFiles(join(folder, "*.c"), { ...mode, task, preprocess }))).toEqual(["expanded"]);
  });

  test("an unreadable file costs only itself, and progress counts it", async () => {
    const { folder, task } = job({ "a.c": "int a;" });
    const reports = [];
    const inputs = [join(folder, "gone.c"), join(folder, "a.c")];
    const options = { ...mode, task, ordered: true, onProgress: (progress) => reports.push(progress) };
    expect(await all(parseFiles(inputs, options))).toMatchObject([
      { ok: false, failure: { code: "unreadable", message: expect.stringContaining("no such file") } },
      { ok: true, value: "a", bytes: 6 },
    ]);
    expect(reports).toEqual([
      { done: 0, failed: 0, total: 2, bytes: 0 },
      { done: 1, failed: 1, total: 2, bytes: 0 },
      { done: 2, failed: 1, total: 2, bytes: 6 },
    ]);
  });

  test("a task module that does not load, or has no function, fails the batch", async () => {
    const folder = folderWith({ ...numberedFiles(3), "empty.mjs": "export const a = 1;" });
    const run = (name) => all(parseFiles(folder, { ...mode, task: join(folder, name) }));
    await expect(run("gone.mjs")).rejects.toThrow(/gone\.mjs/);
    await expect(run("empty.mjs")).rejects.toThrow(/must export a function/);
  });

  test("an abort ends the iteration with its reason, even during a task that never ends", async () => {
    const { folder, task } = job(numberedFiles(4), "return new Promise(() => {});");
    const controller = new AbortController();
    setTimeout(() => controller.abort(new Error("enough")), 300);
    await expect(all(parseFiles(folder, { ...mode, task, signal: controller.signal }))).rejects.toThrow("enough");
  });
});

test.each([
  ["throws", "throw new RangeError('too big');", {}, "task-failed", /^too big$/],
  ["throws in a worker", "throw new RangeError('too big');", { jobs: 2 }, "task-failed", /^too big$/],
  ["throws null", "throw null;", { jobs: 2 }, "task-failed", /^null$/],
  ["returns a function", "return () => 1;", {}, "task-failed", /could not be cloned/],
  ["returns a function in a worker", "return () => 1;", { jobs: 2 }, "task-failed", /could not be cloned/],
  ["loops for ever", "for (;;);", { timeout: 2000 }, "timeout", /2000 ms/],
  ["never settles", "return new Promise(() => {});", { timeout: 2000, jobs: 1 }, "timeout", /2000 ms/],
  ["exits", "process.exit(7);", {}, "task-failed", /process\.exit\(7\)/],
  ["exits its worker", "process.exit(7);", { jobs: 1 }, "worker-died", /status 7/],
  ["throws null from a timer", THROWS_LATER, { jobs: 1 }, "worker-died", /^null$/],
  ["leaves a rejection unhandled", "Promise.reject(new Error('stray'));", { jobs: 2 }, "worker-died", /stray/],
])("a task that %s costs that one file", async (_, mishap, mode, code, message) => {
  const { folder, task, ran } = job(numberedFiles(40), `if (name === "017.c") { ${mishap} } ${FIRST_NAME}`);
  const results = await all(parseFiles(folder, { ...mode, task, ordered: true }));
  const [failed] = results.splice(17, 1);
  expect([basename(failed.file), failed.ok, failed.failure.code]).toEqual(["017.c", false, code]);
  expect(failed.failure.message).toMatch(message);
  expect(results.map(({ value }) => value)).toEqual(results.map((_, index) => `v${index < 17 ? index : index + 1}`));
  expect(ran()).toHaveLength(40);
});

test("the batch ends where timers throw null after their tasks have returned", async () => {
  const { folder, task } = job(numberedFiles(40), `setTimeout(() => { throw null; }); ${FIRST_NAME}`);
  const results = await all(parseFiles(folder, { task, jobs: 1, ordered: true }));
  expect(results.map(({ file }) => basename(file))).toEqual(Object.keys(numberedFiles(40)));
  results.forEach(({ value, failure }, index) => {
    expect([`v${index}`, "worker-died"]).toContain(value ?? failure.code);
  });
});

test("the batch ends even if every file kills its worker", async () => {
  const { folder, task } = job(numberedFiles(6), "process.exit(1);");
  const results = await all(parseFiles(folder, { task, jobs: 2 }));
  expect(results.map(({ failure }) => failure.code)).toEqual(Array(6).fill("worker-died"));
});

test("workers wait for a slow consumer, and stop when it leaves", async () => {
  const { folder, task, ran } = job(numberedFiles(500));
  for await (const _ of parseFiles(folder, { task, jobs: 2 })) {
    await sleep(700);
    break;
  }
  await sleep(200);
  expect(ran().length).toBeLessThan(20);
});

test("a program that drops the iterator halfway still ends", () => {
  const { folder, task } = job(numberedFiles(300));
  const input = `import { parseFiles } from "ambic/batch";
    const first = await parseFiles(${JSON.stringify(folder)}, { task: ${JSON.stringify(task)}, ordered: true }).next();
    console.log(first.value.value);`;
  const run = spawnSync(process.execPath, ["--input-type=module"], {
    input,
    cwd: root,
    encoding: "utf8",
    timeout: 30_000,
  });
  expect([run.status, run.stdout]).toEqual([0, "v0\n"]);
});

test.each([
  [7, { task: "t.js" }, /inputs/],
  ["a.c", {}, /"task"/],
  ["a.c", { task() {} }, /"task"/],
  ["a.c", { task: "t.js", jobs: 0 }, /"jobs"/],
  ["a.c", { task: "t.js", threads: 2 }, /"threads"/],
  ["a.c", { task: "t.js", data: () => 1 }, /"data"/],
  ["a.c", { task: "t.js", parse: { strict: 1 } }, /"strict"/],
  ["a.c", { task: "t.js", preprocess: { reader: null } }, /"reader"/],
])("a wrong call throws a TypeError at once: %j, %j", (inputs, options, message) => {
  expect(() => parseFiles(inputs, options)).toThrow(TypeError);
  expect(() => parseFiles(inputs, options)).toThrow(message);
});
