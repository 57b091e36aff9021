/**
 * `npm run bench:page`: how soon the playground follows a key in a program of 500 lines, as a ratio to compiling that
 * program on the command line. Each time is the median of several, taken in turns.
 */

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium, type Page } from "playwright-core";
import { executablePath } from "../test/page/chromium.js";
import { civic, manyFunctions, oneFunction } from "./compile-programs.js";

const lines = 500;
const rounds = 5;
/** Milliseconds between keys, which is 60 words a minute. */
const keyInterval = 200;

const folder = mkdtempSync(join(tmpdir(), "civicc-bench-"));
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** Gives the milliseconds that it took. */
function civicc(...words: string[]): number {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["dist/civicc.js", ...words], { env, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return performance.now() - start;
}

/** In the page: the time from each key to the frame after it, and from the last to the view that has `wanted`. */
const stopwatch = `
  window.watch = { keys: [] };
  addEventListener("keydown", ({ timeStamp }) => {
    watch.pressed = timeStamp;
    requestAnimationFrame(() => setTimeout(() => watch.keys.push(performance.now() - timeStamp)));
  }, true);
  new MutationObserver(() => {
    if (!watch.wanted || !document.querySelector(".stage").textContent.includes(watch.wanted)) return;
    watch.wanted = undefined;
    requestAnimationFrame(() => setTimeout(() => watch.done(performance.now() - watch.pressed)));
  }).observe(document.querySelector(".stage"), { childList: true, subtree: true });`;

const settle = (page: Page): Promise<void> => page.locator("body[aria-busy=false]").waitFor({ timeout: 0 });

/** Types a number over the one that ends the first line, and gives the time from its last digit to the view. */
async function typeNumber(page: Page, number: number): Promise<number> {
  await page.locator(".cm-content").press("Control+Home");
  await page.keyboard.press("End");
  for (const _ of `${number}`) await page.keyboard.press("Shift+ArrowLeft");
  await page.evaluate(`watch.wanted = "${number}"; watch.shown = new Promise((done) => (watch.done = done)); 0`);
  await page.keyboard.type(`${number}`, { delay: keyInterval });
  const time = await page.evaluate<number>("watch.shown");
  await settle(page);
  return time;
}

function median(times: readonly number[]): number {
  return times.toSorted((a, b) => a - b)[times.length >> 1];
}

function printRow(label: string, ...cells: string[]): void {
  console.log(label.padEnd(30) + cells.map((cell) => cell.padStart(13)).join(""));
}

if (!executablePath) throw new Error("this benchmark needs chromium on the PATH");
const browser = await chromium.launch({ executablePath });
try {
  console.log(`Chromium ${browser.version()} and Node ${process.version} on ${cpus().length} x ${cpus()[0]?.model}\n`);
  printRow("program, and what is on show", "view", "command", "ratio", "at most", "median key", "slowest key");
  let number = 11_111;
  for (const make of [manyFunctions, oneFunction]) {
    const path = join(folder, `${make.name}.cvc`);
    writeFileSync(path, `export int typed() { return ${number}\n; }\n${make(civic, lines)}`);
    civicc(path, "--playground", "-o", folder);
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await page.goto(pathToFileURL(join(folder, "index.html")).href);
    await settle(page);
    await page.getByRole("checkbox", { name: "Only changes" }).uncheck();
    await page.evaluate(stopwatch);
    for (const shown of ["desugar", "emit", "Follow a line"]) {
      await page.getByRole("radio", { name: shown, exact: true }).click();
      await page.evaluate("watch.keys = []");
      const [views, commands]: number[][] = [[], []];
      for (let round = 0; round < rounds; round++) {
        views.push(await typeNumber(page, ++number));
        commands.push(civicc(path, "-o", join(folder, "out.s")));
      }
      const keys = await page.evaluate<number[]>("watch.keys");
      const [view, command, ...ofKeys] = [median(views), median(commands), median(keys), Math.max(...keys)].map(
        (time) => `${time.toFixed(0)} ms`,
      );
      printRow(
        `${make.name}, ${shown}`,
        view,
        command,
        (median(views) / median(commands)).toFixed(2),
        "2.00",
        ...ofKeys,
      );
    }
    await page.close();
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
