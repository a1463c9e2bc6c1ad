// The playground's static build, used as a person would use it.
import { join } from "node:path";
import { build } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { root, startSite } from "./chromium.js";

let site;
let page;
let faults;

beforeAll(async () => {
  site = await startSite();
  await build({
    root: join(root, "examples/playground"),
    logLevel: "error",
    build: { outDir: join(site.folder, "play") },
  });
});

afterAll(() => site.close());

beforeEach(async () => {
  page = await site.browser.newPage({
    viewport: { width: 1280, height: 800 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(`${site.url}play/`);
  await settled();
});

afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

const settled = () => page.waitForSelector('body[aria-busy="false"]');
const text = (selector) => expect.poll(async () => (await page.locator(selector).allTextContents()).join(""));
const row = (type) => page.locator(".row", { has: page.getByText(type, { exact: true }) });
const SELECTED = '[aria-selected="true"] > .row > .name';

async function write(source) {
  await page.getByLabel("C source").click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(source);
  await settled();
}

async function drop(content) {
  await page.evaluate((bytes) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([typeof bytes === "string" ? bytes : new Uint8Array(bytes)], "dropped.c"));
    document
      .querySelector(".cm-content")
      .dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, content);
}

test("the tree and the time follow each keystroke", async () => {
  await write("int a = ");
  await page.keyboard.type("1");
  await text(SELECTED).toBe("IntegerConstant");
  await page.keyboard.type(".5");
  await text(SELECTED).toBe("FloatingConstant");
  await text("#timing").toMatch(/^11 characters · parsed in [\d.]+ ms$/);
});

test("pointing at a node marks its text, and the reverse", async () => {
  await write("int a = 10 + 200;");
  await row("BinaryExpression").hover();
  await text("#source .pointed").toBe("10 + 200");
  await page.locator("#source .number", { hasText: "200" }).hover();
  await text("#tree .pointed").toContain("IntegerConstant200");
  await page.locator("#source .number", { hasText: "10" }).click();
  await text('[aria-selected="true"] > .row').toContain("IntegerConstant10");
});

test("errors are underlined and listed", async () => {
  await write("int a;\nint b = );");
  await text("#source .cm-lintRange-error").toBe(")");
  await text("#errors").toMatch(/^2:9expected/);
  await write("int a;");
  await text("#errors, .cm-lintRange-error").toBe("");
});

test("one click turns a name into a type, and another takes that back", async () => {
  expect(await row("CastExpression").count()).toBe(0);
  await page.getByLabel("scale is a type").click();
  await text("#tree").toContain("CastExpression");
  await page.getByLabel("Undo the choice for scale").click();
  await text("#tree").not.toContain("CastExpression");
});

test.each([
  ["void f(void) { a * b; }", "AmbiguousStatement", "Declaration", "ExpressionStatement"],
  ["int x = sizeof(a);", "AmbiguousTypeOrExpression", "TypeName", "ParenthesizedExpression"],
  ["void f(int (a));", "AmbiguousDeclarator", "FunctionDeclarator", "ParenthesizedDeclarator"],
  // The choice regroups the operators around the cast.
  ["int x = (a) + b * c;", "AmbiguousCast", "BinaryExpression*", "BinaryExpression+"],
])("the readings of %s are side by side", async (source, type, asType, asValue) => {
  await page.getByLabel("Keep ambiguities").check();
  await write(source);
  await page.getByLabel("Query").fill(type);
  await page.locator("#matches button").click();
  await text(".as-type > [role=treeitem] > .row > :is(.name, .detail)").toBe(asType);
  await text(".as-value > [role=treeitem] > .row > :is(.name, .detail)").toBe(asValue);
  const [left, right] = [await page.locator(".as-type").boundingBox(), await page.locator(".as-value").boundingBox()];
  expect(right.y).toBe(left.y);
  expect(right.x).toBeGreaterThan(left.x + left.width);
});

test("a query lists and marks its matches, and a bad one says why", async () => {
  await write("void f(void) { free(a); use(b); free(c); }");
  await page.getByLabel("Query").fill('CallExpression[callee.name="free"]');
  await text("#query-status").toBe("2 matches");
  await text("#source .matched").toBe("free(a)free(c)");
  await page.getByLabel("Query").fill("CallExpresion");
  await text("#query-status.failed").toContain("CallExpresion");
});

test("a pattern marks its matches, lists what it cannot search, and has a caret if it is bad", async () => {
  await write("#define OPEN if (free(d)) {\nvoid f(void) { free(a); use(b); free(c); }");
  await page.getByLabel("Query").fill("Identifier");
  await page.getByLabel("Pattern").fill("free($X)");
  await text("#source .matched").toBe("free(a)free(c)");
  await text("#query-status").toMatch(/^2 matches\nNot searched, .*: if \(free\(d\)\) \{$/);
  expect(await page.getByLabel("Query").inputValue()).toBe("");
  await page.locator("#matches button").last().click();
  await text("#source .pointed").toBe("free(c)");
  await write("void g(void) { free(e); }");
  await text("#source .matched").toBe("free(e)");
  await page.getByLabel("Pattern").fill("free($x)");
  await text("#query-status.failed").toMatch(/no metavariable.*\n {2}free\(\$x\)\n {7}\^~$/);
  await text("#source .matched").toBe("");
});

test("the options reach the parser", async () => {
  await write("int f(void) { return ({ (cell) - 1; }); }");
  await page.getByLabel("Query").fill("CastExpression, SkippedBody");
  await text("#query-status").toBe("no matches");
  await page.getByText("Options").click();
  await page.getByLabel("Typedefs").fill("cell");
  await text("#matches").toContain("CastExpression");
  await page.getByLabel("GNU extensions").uncheck();
  await text("#counts").toMatch(/^1 error/);
  await page.getByLabel("Skip function bodies").check();
  await text("#matches").toContain("SkippedBody");
});

test("the switch shows the expanded text and its tree, and errors where they were written", async () => {
  await write("#include <absent.h>\n#define TWICE(x) (2 * (x))\nint a = TWICE(3);\nint b = );");
  await page.getByLabel("Preprocess", { exact: true }).check();
  await text("#expanded .cm-content").toMatch(/int a = \(2 \* \(3\)\);/);
  await text("#missing").toContain("absent.h");
  await text("#source .cm-lintRange-error").toBe(")");
  await page.locator("#expanded .number", { hasText: "2" }).click();
  await row("BinaryExpression").hover();
  await text("#expanded .pointed").toBe("2 * (3)");
  await page.getByLabel("Preprocess", { exact: true }).uncheck();
  await page.locator("#expanded").waitFor({ state: "hidden" });
});

test("the link carries the source, the options, the query and the choices", async () => {
  await write("int größe = (a) * b; // 面");
  await page.getByLabel("a is a type").click();
  await page.getByText("Options").click();
  await page.getByLabel("Standard").selectOption("c11");
  await page.getByLabel("Query").fill("CastExpression");
  await page.getByText("Copy link").click();
  await text("#toast").toBe("Link copied.");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto("about:blank");
  await page.goto(link);
  await text("#source .cm-content").toBe("int größe = (a) * b; // 面");
  await text("#query-status").toBe("1 match");
  expect(await page.getByLabel("Standard").inputValue()).toBe("c11");
});

test("a damaged link opens an example", async () => {
  await page.goto(`${site.url}play/#v1=cut-sho`);
  await text("#toast").toContain("damaged");
  await text("#tree").toContain("FunctionDefinition");
});

test("only the example of mistakes has errors, and each shows a node", async () => {
  const titles = await page.locator("#example option:enabled").allTextContents();
  expect(titles.length).toBeGreaterThan(3);
  for (const title of titles) {
    await page.getByLabel("Example").selectOption(title);
    await settled();
    await text("#counts").toMatch(title === "Mistakes" ? /^3 errors/ : /^no errors/);
    await text(SELECTED).not.toBe("TranslationUnit");
  }
});

test("source text stays text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  await write(`#error ${markup}\nchar *s = "${markup}"; int "${markup}";`);
  await page.getByLabel("Query").fill("*");
  await text("#matches").toContain(markup);
  await text("#tree").toContain(markup);
  expect(await page.locator("img[src=x]").count()).toBe(0);
});

test("the keyboard leads from the editor to the tree, and through it", async () => {
  await write("int a;\nint b = 1;");
  const isInTree = () => page.evaluate(() => document.activeElement.id === "tree");
  for (let presses = 0; presses < 5 && !(await isInTree()); presses++) await page.keyboard.press("Tab");
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowDown");
  await text("#source .pointed").toBe("int a;");
  await page.keyboard.press("ArrowRight");
  await page.waitForSelector('[aria-selected="true"][aria-expanded="true"]');
  await page.keyboard.press("ArrowRight");
  await text(SELECTED).toBe("BasicTypeSpecifier");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Enter");
  await page.waitForSelector('[aria-selected="true"][aria-expanded="false"]');
});

test("it fits a phone, with the menu open too", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.getByLabel("Example").selectOption("Both readings");
  await page.getByText("Options").click();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect((await page.locator(".menu").boundingBox()).x).toBeGreaterThanOrEqual(0);
});

test("it follows the system's light and dark", async () => {
  const brightness = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    return page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  };
  expect(await brightness("light")).toBeGreaterThan(200);
  expect(await brightness("dark")).toBeLessThan(50);
});

test("a dropped file is decoded as the parser would", async () => {
  await drop([...Buffer.from("\ufeffint größe;", "utf16le")]);
  await text("#source .cm-content").toBe("int größe;");
});

test("with 3 MB dropped on it, keystrokes do not wait for the parser, and the page stays small", async () => {
  const definition = (_, n) => `static int function${n}(int a, int *p) {\n  return a * ${n} + p[a] - other(a, p);\n}\n`;
  await drop(Array.from({ length: 36_000 }, definition).join(""));
  await text("#timing").toMatch(/^3\.\d MB/);
  await page.getByLabel("C source").click({ position: { x: 5, y: 15 } });
  await page.keyboard.press("Control+End");
  await settled();
  // The edit is on the page while its parse is still under way.
  const typed = await page.evaluate(async () => {
    document.execCommand("insertText", false, "int last;");
    await new Promise((resolve) => setTimeout(resolve));
    return [document.querySelector("#source .cm-line:last-child").textContent, document.body.ariaBusy];
  });
  expect(typed).toEqual(["int last;", "true"]);
  await text("#tree").toContain("body[36000]Declaration");
  expect(await page.locator("*").count()).toBeLessThan(5000);
  await page.locator(".more").first().click();
  await text("#tree").not.toContain("body[36000]");
});

test("the first of 100,000 terms can be shown", async () => {
  await drop(`int x = 77${"\n + a".repeat(100_000)};`);
  await page.locator("#source .number", { hasText: "77" }).click();
  await text(SELECTED).toBe("IntegerConstant");
  await text(".more").toMatch(/99,9\d\d ancestors/);
});
