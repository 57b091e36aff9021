/** Drives the page in headless Chromium, as a reader would. */

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest";
import { firstOutput } from "../command/support.js";
import { executablePath, launchOptions } from "./chromium.js";

const isSkipped = !executablePath && process.env.CI !== "true";

const timeout = 60_000;

/** Vitest's own second is too short on a busy machine. */
export const eventually = (look) => expect.poll(look, { timeout });

export const markup = "</script><script>document.title = 'taken'</script><!-- <img src=x onerror=alert(1)> $& $'";

export async function serve(space, line = "", port = 0) {
  const child = space.start(`${line} --playground --port=${port}`);
  const url = /http:\/\/127\.0\.0\.1:\d+\//.exec(await firstOutput(child))?.[0];
  return { url, port: new URL(url).port, stop: () => child.kill() && once(child, "exit") };
}

/** Opens a tab. Whatever the test then does, the page must raise no error and ask for nothing over the network. */
export async function openIn(context, url) {
  const page = await context.newPage();
  const troubles = [];
  page.setDefaultTimeout(timeout);
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("request", (request) => {
    if (request.url() !== url.split("#")[0] && !request.url().startsWith("blob:")) troubles.push(request.url());
  });
  onTestFinished(() => expect(troubles).toEqual([]));
  const settle = () => page.locator("body[aria-busy=false]:not(:has([aria-busy=true]))").waitFor();
  const texts = (selector) => page.locator(selector).allTextContents();
  const press = (name, within = page) => within.getByRole("button", { name, exact: true }).click();
  await page.goto(url);
  await settle();
  return {
    page,
    context,
    settle,
    texts,
    press,
    answer: (name) =>
      press(name, page.getByRole("dialog")).then(() => page.getByRole("dialog").waitFor({ state: "detached" })),
    pick: (name) => page.getByRole("radio", { name, exact: true }).click().then(settle),
    choose: (name, option) => page.getByRole("combobox", { name }).selectOption(option).then(settle),
    status: (hasText) => page.getByRole("status").filter({ hasText }).textContent(),
    notice: (hasText) => page.locator(".notice", { hasText }).textContent(),
    type: (source) => page.getByRole("textbox", { name: "Source" }).fill(source).then(settle),
    source: async () => (await texts(".cm-line")).join("\n"),
    programs: () => texts('optgroup[label="Your programs"] option'),
    reload: () => page.reload().then(settle),
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent("download"), press(name)]);
      return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
    },
  };
}

/** The tests share one browser. `open` gives a tab in a fresh profile, which `prepare` may set up first. */
export function inBrowser(title, define) {
  describe.skipIf(isSkipped)(
    `${title}, in a browser${isSkipped ? " (skipped: chromium is not installed)" : ""}`,
    () => {
      let browser: Browser;
      beforeAll(async () => {
        if (!executablePath) throw new Error("CI needs chromium on the PATH");
        browser = await chromium.launch(launchOptions);
      });
      afterAll(() => browser?.close());
      define(async (url, { prepare, ...settings } = {}) => {
        const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...settings });
        onTestFinished(() => context.close());
        await prepare?.(context);
        return openIn(context, url);
      });
    },
  );
}
