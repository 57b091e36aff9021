/** Nothing is lost: over restarts and crashes, between tabs, through links, and when storage fails. */

import { readFileSync, writeFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { withMain, workspace } from "../command/support.js";
import { launchOptions } from "./chromium.js";
import { eventually, inBrowser, markup, openIn, serve } from "./support.js";

const frozen = (name) => readFileSync(new URL(`version-1/${name}`, import.meta.url), "utf8").trim();
const [first, second, third] = [1, 2, 3].map((status) => withMain(`return ${status};`));
const start = async () => (await serve(workspace({ "a.cvc": first }), "a.cvc")).url;
const checked = (page) =>
  page
    .locator("[type=radio]:checked")
    .evaluateAll((all) => all.map((radio) => radio.ariaLabel ?? radio.parentElement.textContent));

/** Puts values in the page's database, and gives all that it then holds. */
const database = (page, values = {}) =>
  page.evaluate(async (values) => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const store = (await done(indexedDB.open("civicc"))).transaction("programs", "readwrite").objectStore("programs");
    for (const [key, value] of Object.entries(values)) store.put(value, key);
    return done(store.getAll());
  }, values);

inBrowser("keeping work", (open) => {
  test("it outlasts the browser, a crash and the command, and gives way to a changed file", async () => {
    const space = workspace({ "a.cvc": first });
    let server = await serve(space, "a.cvc");
    const launch = async () => {
      const context = await chromium.launchPersistentContext(space.path("profile"), launchOptions);
      onTestFinished(() => context.close());
      return openIn(context, server.url);
    };
    const restart = async (line) => {
      await server.stop();
      server = await serve(space, line, server.port);
    };

    // Closed in this way, a browser does not let the page warn of a save that is under way.
    const stored = (text) => eventually(async () => (await database(tab.page)).join()).toContain(text);

    let tab = await launch();
    await tab.page.getByRole("textbox", { name: "Input" }).fill("4 5");
    for (const name of ["-O1", "boolop", "Remarks"]) await tab.pick(name);
    await tab.type(second);
    await stored("return 2");
    await tab.context.close();
    await restart("a.cvc");
    tab = await launch();
    expect(await tab.source()).toBe(second);
    expect(await tab.page.getByRole("textbox", { name: "Input" }).inputValue()).toBe("4 5");
    expect(await checked(tab.page)).toEqual(["-O1", "a.cvc", "boolop", "Remarks"]);
    expect(await tab.notice("a.cvc")).toContain("not in the file");

    const { processInfo } = await (await tab.context.browser().newBrowserCDPSession()).send(
      "SystemInfo.getProcessInfo",
    );
    await tab.type(third);
    await stored("return 3");
    process.kill(processInfo.find(({ type }) => type === "browser").id, "SIGKILL");
    await restart("");
    tab = await launch();
    expect(await tab.source()).toBe(third);

    writeFileSync(space.path("a.cvc"), second);
    await restart("a.cvc -O0");
    await tab.reload();
    expect(await tab.source()).toBe(second);
    expect(await checked(tab.page)).toContain("-O0");
    await tab.choose("Program", "a.cvc (edited)");
    expect(await tab.source()).toBe(third);
  });

  test("two tabs keep a version each", async () => {
    const url = await start();
    const one = await open(url);
    await one.type(second);
    const two = await openIn(one.context, url);
    expect(await two.source()).toBe(second);
    await two.type(third);
    await one.notice("Another tab");
    await Promise.all([one.reload(), two.reload()]);
    expect([await one.source(), await two.source()]).toEqual([second, third]);
    expect(await one.programs()).toHaveLength(2);
  });

  test("a link opens in a fresh profile, and beside stored work", async () => {
    const url = await start();
    const text = withMain(`// ${markup}\nreturn scanInt();`);
    const sender = await open(url);
    await sender.type(text);
    await sender.page.getByRole("textbox", { name: "Input" }).fill("7");
    for (const name of ["-O1", "select"]) await sender.pick(name);
    await sender.press("Share");
    const link = await sender.page.getByRole("textbox", { name: "Link" }).inputValue();
    expect(sender.page.url()).toBe(link);

    const receiver = await open(link);
    expect(await receiver.source()).toBe(text);
    expect(await checked(receiver.page)).toEqual(["-O1", "a.cvc", "select", "Changes"]);
    await receiver.press("Run");
    await receiver.status("Exit status 7");
    await receiver.type(second);
    await receiver.reload();
    expect(await receiver.source()).toBe(second);

    await receiver.page.goto(link.slice(0, -9));
    await receiver.notice("damaged");
    expect(await receiver.source()).toBe(second);
    await receiver.page.goto(url + frozen("link.txt"));
    await eventually(receiver.programs).toEqual(["frozen", "a.cvc"]);
    await receiver.press("Run");
    await receiver.status("Paused at line 7");
    expect(await receiver.texts(".output")).toEqual(["42"]);
    await receiver.choose("Program", "a.cvc");
    expect(await receiver.source()).toBe(second);
  });

  test("new, open, download, reset, delete and rename lose nothing unasked", async () => {
    const { page, press, answer, type, source, programs, download, settle, notice } = await open(await start());
    await type(second);
    await press("New");
    await type(third);
    const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
    await page.locator("[type=file]").setInputFiles([file("b.cvc", "\0\x01\x02\x03\x04binary")]);
    await notice("binary file");
    await page.locator("[type=file]").setInputFiles([file("b.cvc", first.replaceAll("\n", "\r\n"))]);
    await eventually(programs).toEqual(["b.cvc", "untitled", "a.cvc (edited)"]);
    await type(second);
    expect(await download("Download")).toEqual({ name: "b.cvc", text: second });
    await press("Reset");
    await answer("Cancel");
    expect(await source()).toBe(second);
    await press("Reset");
    await answer("Reset");
    expect(await source()).toBe(first);
    await press("Delete");
    await answer("Delete");
    await settle();
    expect(await source()).toBe(third);
    await eventually(programs).toEqual(["untitled", "a.cvc (edited)"]);

    await press("Rename");
    await page.getByRole("textbox", { name: "Name" }).fill("week 1/$& sum");
    await answer("Rename");
    expect(await download("Download")).toEqual({ name: "week 1-$& sum.cvc", text: third });
  });

  test("stored data that is damaged or newer is left as it is, and version 1 opens", async () => {
    const { page, type, reload, notice, programs } = await open(await start());
    const strange = { cut: '{"version":1,"sta', later: '{"version":2,"state":"?"}' };
    await database(page, { ...strange, old: frozen("stored.json") });
    await reload();
    expect(await notice("stored")).toMatch(/1 is from a newer civicc and 1 is damaged/);
    await type(second);
    expect(await programs()).toEqual(["a.cvc (edited)", "frozen"]);
    expect(await database(page)).toEqual(expect.arrayContaining(Object.values(strange)));
  });

  test("full storage is reported, and keeps what it had", async () => {
    const url = await start();
    const { page, context, type, notice, source, reload } = await open(url);
    await type(second);
    await page.evaluate(() => {
      IDBObjectStore.prototype.put = () => {
        throw new DOMException("", "QuotaExceededError");
      };
    });
    await type(third);
    await notice("full");
    const warnings = [];
    context.on("dialog", (dialog) => dialog.accept(warnings.push(dialog.type()) && undefined));
    await page.locator(".cm-content").click();
    await reload();
    expect(warnings).toEqual(["beforeunload"]);
    expect(await source()).toBe(second);
  });

  test("without storage the page says so, and works", async () => {
    const prepare = (context) =>
      context.addInitScript(() => {
        for (const name of ["indexedDB", "localStorage", "sessionStorage"])
          Object.defineProperty(window, name, {
            get() {
              throw new DOMException("", "SecurityError");
            },
          });
      });
    const { notice, type, choose, source } = await open(await start(), { prepare });
    await notice("does not let this page store");
    await type(second);
    await choose("Program", "hello");
    await choose("Program", "a.cvc (edited)");
    expect(await source()).toBe(second);
  });
});
