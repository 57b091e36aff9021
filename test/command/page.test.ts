/** Drives the report and the playground in headless Chromium. */

import { once } from "node:events";
import { get } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { phases } from "../../src/pipeline.js";
import { inBrowser, markup, serve } from "../page/support.js";
import { firstOutput, repository, withMain, workspace } from "./support.js";

const files = {
  "half.h": "#define HALF(n) ((n) / 2)\n",
  "sum.cvc": `#include "civic.h"
#include "half.h"
// ${markup}
export int main() {
    int sum = 0;
    for (int i = 0, scanInt()) {
        sum = sum + HALF(i);
    }
    printInt(sum);
    return 3;
}
`,
};

async function startPlayground(line = "sum.cvc") {
  return (await serve(workspace(files), line)).url;
}

test("the playground serves its page, and nothing else to nobody else", async () => {
  const url = await startPlayground("");
  const status = async (path, headers = {}) =>
    (await once(get(url + path, { headers }), "response"))[0].resume().statusCode;
  expect(await status("")).toBe(200);
  expect(await status("sum.cvc")).toBe(404);
  expect(await status("", { host: "elsewhere.test" })).toBe(403);
  const second = workspace().civicc(`--playground --port=${new URL(url).port}`);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining("address already in use") });
});

test("on a port that is not the usual one, the command says how to come back to it", async () => {
  const announcement = await firstOutput(workspace().start("--playground --port=0"));
  expect(announcement).toMatch(/127\.0\.0\.1:(\d+)\/[\s\S]*--port=\1\b/);
});

test("a page does not say where its files lie, unless an include would then be another file", () => {
  const { civicc, path, read } = workspace({
    "own/a.cvc": '#include "sub/b.h"\n',
    "own/sub/b.h": '#include "c.h"\n',
    "own/c.h": "int beside;\n",
    "own/d.cvc": '#include "c.h"\n#include <e.h>\n',
    "c.h": "int inWorkingFolder;\n",
    "more/e.h": "int e;\n",
  });
  const namesIn = (...words) => {
    expect(civicc([...words, "--report=a.html"]).status).toBe(0);
    const { modules, includes } = JSON.parse(/id="data">(.*?)<\/script>/.exec(read("a.html"))[1]).given;
    return [...modules, ...includes].map(({ name }) => name);
  };
  expect(namesIn(path("own/d.cvc"), "-Imore")).toEqual(["d.cvc", "c.h", "more/e.h"]);
  expect(read("a.html")).not.toContain(path("own"));
  expect(namesIn(path("own/a.cvc"))).toEqual([path("own/a.cvc"), path("own/sub/b.h"), "c.h"]);
});

inBrowser("the views", (open) => {
  function openReport() {
    const { civicc, path } = workspace(files);
    expect(civicc("sum.cvc --report=sum.html")).toMatchObject({ status: 0, stdout: "" });
    return open(pathToFileURL(path("sum.html")).href);
  }

  test("a report shows its source as text, and each phase before and after", async () => {
    const { page, texts, pick } = await openReport();
    expect(await texts('.cm-line[data-line="3"]')).toEqual([`// ${markup}`]);
    expect(await page.title()).toBe("sum.cvc · civicc");
    expect(await texts(".phase .title")).toEqual(phases.map(({ name }) => name));

    await pick("desugar");
    expect(await texts(".about .summary")).toEqual([phases.find(({ name }) => name === "desugar").summary]);
    expect((await texts(".row.removed code")).join()).toContain("int sum = 0;");
    expect((await texts(".row.added code")).join()).toContain("while (");

    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("ArrowDown");
    expect(await texts(".about h2")).toEqual(["boolop"]);
    await page.keyboard.press("[");
    expect(await texts(".about h2")).toEqual(["desugar"]);
  });

  test("a report shows what a pass from outside did, and sets a repeat apart", async () => {
    const { civicc, path } = workspace({ "a.cvc": withMain("return scanInt() * 8;") });
    const pass = join(repository, "examples/passes/shifts.mjs");
    expect(civicc(["a.cvc", `--passes=dce,${pass},dce`, "--report=a.html"]).status).toBe(0);
    const { texts, pick } = await open(pathToFileURL(path("a.html")).href);
    await pick(pass);
    expect((await texts(".row.added code")).join()).toContain("shl v0, 3");
    expect(await texts(".phase.repeat .title")).toEqual(["dce2", "layout2"]);
  });

  test("a report follows a line through the phases and into the graph", async () => {
    const { page, texts, pick, settle } = await openReport();
    await page.locator('.cm-line[data-line="9"]').click();
    await pick("Follow a line");
    expect(await texts(".card h3 button")).toEqual(expect.arrayContaining(["ssa", "select"]));
    expect((await texts(".card code")).join()).toMatch(/jal +__civic_printInt/);
    await page.locator('.cm-line[data-line="7"]').hover();
    expect((await texts(".card .added code")).join()).toContain("sum = sum + ((i) / 2);");

    await pick("Remarks");
    expect((await texts(".remark")).join()).toContain("unroll");

    await pick("select");
    await pick("Graph");
    await page.getByRole("combobox", { name: "Facts" }).selectOption("liveness");
    await settle();
    expect((await texts("svg text")).join()).toMatch(/in:.*use:.*def:.*out:/);
    await page.locator('svg [data-line="10"] text').first().click();
    await pick("Follow a line");
    expect(await texts(".followed code")).toEqual(["return 3;"]);
  });

  test("a report has the views for a lecture, as text and as graphs", async () => {
    const { texts, pick, choose } = await openReport();
    await choose("Facts", "symbols");
    expect(await texts(".about h2")).toEqual(["context"]);
    expect((await texts(".row code")).join()).toMatch(/sum.*int|int.*sum/);
    await pick("Graph");
    await choose("Facts", "dependences");
    expect(await texts(".about h2")).toEqual(["schedule"]);
    expect((await texts("svg text")).join()).toContain("addu");
  });

  test("the playground shows an error as it is typed, and drops it when it is mended", async () => {
    const { page, texts, type } = await open(await startPlayground());
    await type(withMain("int count = 1;\nreturn cuont;"));
    expect(await texts(".problem.error")).toEqual([expect.stringMatching(/^line 4: error: .*cuont/)]);
    expect(await texts(".cm-lintRange-error")).toEqual(["cuont"]);
    await type(withMain("int count = 1;\nreturn count;"));
    expect(await texts(".problem")).toEqual([]);
    await page.reload();
    await page.locator(".row.added", { hasText: "count = 1;" }).waitFor();
  });

  test("the playground runs a program, at each level, and stops an endless one", async () => {
    const { page, texts, pick, press, status, type } = await open(await startPlayground());
    const instructions = async (level) => {
      await pick(level);
      await press("Run");
      return Number(/^Exit status 3, ([\d,]+) instructions/.exec(await status(level))[1].replace(",", ""));
    };
    await page.getByRole("textbox", { name: "Input" }).fill("100");
    await page.getByRole("checkbox", { name: "Debug" }).uncheck();
    expect(await instructions("-O0")).toBeGreaterThan(await instructions("-O2"));
    expect(await texts(".output")).toEqual([`${49 * 50}`]);

    await page.getByRole("checkbox", { name: "Debug" }).check();
    await type(withMain("printInt(7);\nwhile (true) { }"));
    await press("Run");
    await page.getByRole("log").filter({ hasText: "7" }).waitFor();
    await press("Stop");
    await status("Stopped at line 4");
    expect(await texts(".cm-line.next")).toEqual(["while (true) { }"]);

    await type(withMain("return 1 / (scanInt() - 100);"));
    await page.keyboard.press("Control+Enter");
    await status("Exit status 1");
    expect(await texts(".output")).toEqual([expect.stringMatching(/^sum\.cvc:3:\d+: error: .*zero/)]);
  });

  test("the playground compiles for the course's VM, and runs assembly that is pasted in", async () => {
    const { page, texts, pick, press, status, type, settle } = await open(await startPlayground());
    await page.getByRole("combobox", { name: "Target" }).selectOption("civvm");
    await settle();
    await pick("peephole");
    expect((await texts(".row.added code")).join()).toContain("iinc_1");
    await pick("Graph");
    expect((await texts("svg text")).join()).toContain("branch_t");
    await page.getByRole("textbox", { name: "Input" }).fill("100");
    await press("Run");
    await status("Exit status 3");
    expect(await texts(".output")).toEqual([`Please enter an integer value: ${49 * 50}`]);

    await type('main:\nesr 1\niload_0\nireturn\n.exportfun "main" int main');
    await press("Run");
    await status("Exit status 255");
    expect(await texts(".output")).toEqual([expect.stringMatching(/^sum\.s:3:1: error: .*slot 0/)]);
  });

  test("the static playground has the examples, and a switch for each optimisation", async () => {
    const { civicc, path } = workspace();
    civicc("--playground -o site");
    const { page, texts, pick, press, status, settle } = await open(pathToFileURL(path("site/index.html")).href);
    await pick("constprop");
    expect(await page.locator(".row.removed").count()).toBeGreaterThan(0);
    await page.getByRole("checkbox", { name: "Run constprop" }).click();
    await settle();
    expect(await texts(".row.removed")).toEqual([]);
    expect(await texts(".badge")).toEqual(["Switched off."]);

    await page.getByRole("combobox", { name: "Program" }).selectOption("matrices");
    await press("Run");
    expect(await status("Exit")).toContain("Exit status 0");
  });
});
