/** What can be put in the editor, the order of the passes, and the layout. */

import { expect, test } from "vitest";
import { withMain, workspace } from "../command/support.js";
import { eventually, inBrowser, serve } from "./support.js";

const program = withMain(
  "int aRatherLongName = scanInt();\nreturn aRatherLongName * aRatherLongName + aRatherLongName / 7;",
);
const start = async (line = "") => (await serve(workspace({ "a.cvc": program }), `a.cvc ${line}`)).url;

inBrowser("editing", (open) => {
  test("assembly and SSA text can be pasted and run, whatever the target was", async () => {
    const { type, press, status, texts, choose } = await open(await start());
    await choose("Target", "linux");
    const inputs = [
      ["a.ssa", "export int main() {\nb0:\n    v = mul 6, 7\n    return v\n}", 42],
      ["a.s", "main: li $a0, 43\nli $v0, 17\nsyscall", 43],
      ["a.s", ".eqv N 45\nli $t0, N\nsubi $a0, $t0, 1\nli $v0, 17\nsyscall", 44],
      ["a.s", "gcc2_compiled.:\n.text\n.globl main\n.ent main\nmain:\nli $2,45\nj $31\n.end main", 45],
      ["a.cvc", withMain("return 46;"), 46],
    ];
    for (const [name, text, exitStatus] of inputs) {
      await type(text);
      expect(await texts(".problem.error")).toEqual([]);
      expect(await texts(".file-tabs label")).toEqual([name]);
      await press("Run");
      await status(`Exit status ${exitStatus}`);
    }
  });

  test("mended errors leave the output, and a fix is applied with a click and undone in one step", async () => {
    const { page, type, press, source, settle, status, texts } = await open(await start());
    await type(withMain("return 1"));
    await press("Run");
    await status("has errors");
    await type(withMain("int[2] a;\nreturn a[1];"));
    expect(await texts(".output, .status")).toEqual(["", ""]);
    await press("Run");
    await page.locator(".problem button:not(.message)").first().click();
    await settle();
    expect(await source()).toBe(withMain("int[2] a = 0;\nreturn a[1];"));
    await page.keyboard.press("Control+z");
    expect(await source()).toBe(withMain("int[2] a;\nreturn a[1];"));
  });

  test("a pass moves by mouse, by keyboard, by button and by touch", async () => {
    const url = await start("--passes=sccp,gvn,dce");
    const { page, context, texts, pick, press, settle } = await open(url, { hasTouch: true });
    const order = () => settle().then(() => texts("[data-pass] .title"));
    const grip = (name) => page.locator(`[data-pass=${name}] .grip`);
    await grip("dce").dragTo(grip("sccp"));
    expect(await order()).toEqual(["dce", "sccp", "gvn"]);
    await pick("sccp");
    await page.keyboard.press("Alt+ArrowDown");
    expect(await order()).toEqual(["dce", "gvn", "sccp"]);
    await press("Run this pass earlier");
    expect(await order()).toEqual(["dce", "sccp", "gvn"]);

    const finger = await context.newCDPSession(page);
    const touch = async (type, name) => {
      const box = name && (await grip(name).boundingBox());
      await finger.send("Input.dispatchTouchEvent", { type, touchPoints: box ? [{ x: box.x + 5, y: box.y + 9 }] : [] });
    };
    await touch("touchStart", "dce");
    await touch("touchMove", "gvn");
    await touch("touchEnd");
    await eventually(order).toEqual(["sccp", "gvn", "dce"]);
    await press("Usual order");
    expect(await order()).toContain("inline");
  });

  test.each([
    ["a laptop", { width: 1366, height: 768 }],
    ["a phone", { width: 360, height: 740 }],
  ])("on %s what is picked comes on the screen, and nothing sticks out sideways", async (_, viewport) => {
    const { page, pick } = await open(await start(), { viewport });
    for (const name of ["ssa", "desugar", "schedule", "Remarks"]) {
      await pick(name);
      const tooWide = await page
        .locator("html, .code, .cards, .cm-scroller, .bar, .heading, .pipeline")
        .evaluateAll((all) => all.filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.className));
      expect(tooWide).toEqual([]);
      const { y, height } = await page.getByRole("main").boundingBox();
      expect([y >= 0, y + height < viewport.height + 1]).toEqual([true, true]);
    }
  });

  test("a phase can be taken out as text and as a picture", async () => {
    const space = workspace({ "a.cvc": program });
    const { pick, press, answer, download } = await open((await serve(space, "a.cvc")).url);
    await pick("gvn");
    await press("Export");
    expect((await download("Download a.gvn.ssa")).text).toBe(space.civicc("a.cvc --dump-phase=gvn").stdout);
    await answer("Close");
    await pick("Graph");
    await press("Export");
    expect((await download("Download a.gvn.svg")).text).toMatch(/<svg[\s\S]*mul/);
  });
});
