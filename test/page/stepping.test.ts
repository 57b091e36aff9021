/** Running and stepping in the page, on both machines. */

import { expect, test } from "vitest";
import { withMain, workspace } from "../command/support.js";
import { inBrowser, serve } from "./support.js";

const program = `#include "civic.h"
int sum(int[n] a, int i) {
    if (i > n) return 0;
    printInt(i);
    return a[i] + sum(a, i + 1);
}
export int main() {
    int[2] a = [5, 7];
    return sum(a, 0);
}
`;

inBrowser("stepping", (open) => {
  async function start(line, files = { "a.cvc": program }) {
    const tab = await open((await serve(workspace(files), line)).url);
    const { page, press, settle, texts } = tab;
    return {
      ...tab,
      go: (name) => press(name).then(settle),
      line: async () => Number(await page.locator(".cm-line:is(.next, .failed)").getAttribute("data-line")),
      calls: () => texts(".call h3 code"),
      toggleBreakpoint: (line) => page.locator(".cm-gutters .chip").getByText(`${line}`, { exact: true }).click(),
    };
  }

  test.each([
    ["xgcc", "Registers"],
    ["civvm", "Stack, from the top"],
  ])("on %s, forwards and back through a recursion and into a fault", async (target, cells) => {
    const { page, go, line, calls, texts, toggleBreakpoint, settle, type } = await start(`a.cvc --target=${target}`);
    const call = (i) => `sum(a = [5, 7], i = ${i})`;
    await toggleBreakpoint(4);
    await go("Run");
    await go("Step continue");
    expect([await line(), await calls(), await texts(".output")]).toEqual([4, [call(1), call(0), "main()"], ["0"]]);
    expect(await page.locator(".row.next").getAttribute("data-line")).toBe("4");
    expect(await texts(".call:nth-of-type(3) .elements .value")).toEqual(["5", "7"]);
    expect(await texts(".card h3")).toContain(cells);

    await page.keyboard.press("F10");
    await settle();
    expect([await line(), await texts(".output")]).toEqual([5, ["01"]]);
    await go("Step into");
    expect([await line(), (await calls())[0]]).toEqual([2, call(2)]);
    await toggleBreakpoint(4);
    await go("Step continue");
    expect(await texts(".cm-line.failed")).toEqual(["    return a[i] + sum(a, i + 1);"]);
    expect(await texts(".output .error")).toEqual([expect.stringMatching(/^a\.cvc:5:\d+: error: .*\b2\b/)]);

    await go("Back out");
    expect([await line(), await calls(), await texts(".output")]).toEqual([5, [call(1), call(0), "main()"], ["01"]]);
    const count = async () => Number(/(\d+) instructions/.exec((await texts(".status"))[0])[1]);
    const before = await count();
    await go("Step instruction");
    expect(await count()).toBe(before + 1);
    await go("Back instruction");
    expect(await count()).toBe(before);
    await go("Back continue");
    expect(await calls()).toEqual(["main()"]);

    await type(program.replace("i > n", "i >= n"));
    await go("Run");
    expect(await texts(".status")).toEqual([expect.stringMatching(/^Exit status 12,/)]);
    expect(await texts(".heat")).not.toEqual([]);
  });

  test("Step goes on with a paused run, which tells of a read that finds no input", async () => {
    const files = { "a.cvc": withMain("int a = scanInt();\nint b = scanInt();\nreturn a + b;") };
    const { page, go, line, texts } = await start("a.cvc -O0", files);
    await page.getByRole("textbox", { name: "Input" }).fill("4");
    await go("Step");
    await go("Step");
    expect(await line()).toBe(3);
    await go("Step over");
    expect([await line(), await texts(".starved")]).toEqual([4, []]);
    await go("Step continue");
    expect(await texts(".starved")).toEqual(["Input had nothing left for line 4, which read 0."]);
  });

  test("a breakpoint follows its line, is kept, and opens its file", async () => {
    const files = {
      "a.cvc": "extern int f();\nexport int main() {\n    return f();\n}\n",
      "b.cvc": "export int f() {\n    return 4;\n}\n",
    };
    const { page, go, line, pick, reload, toggleBreakpoint, source } = await start("a.cvc b.cvc", files);
    await pick("b.cvc");
    await toggleBreakpoint(2);
    await page.locator(".cm-content").press("Control+Home");
    await page.keyboard.press("Enter");
    await pick("a.cvc");
    await reload();
    await go("Run");
    expect([await source(), await line()]).toEqual([`\n${files["b.cvc"]}`, 3]);
  });
});
