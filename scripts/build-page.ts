/** Builds dist/page.html, which holds its own style, script and workers, and dist/examples.json to go in it. */

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Format } from "esbuild";
import { jsonElement, type Project } from "../src/web/page.js";
import { Bundler, notices } from "./notices.js";

export const pageBundler = new Bundler();

/** esbuild escapes `</script` and `</style` wherever they occur, so its output can stand inside those elements. */
async function bundle(name: string, format?: Format): Promise<string> {
  const entryPoints = [`src/web/${name}`];
  const outputFiles = await pageBundler.build({
    entryPoints,
    format,
    bundle: true,
    minify: true,
    write: false,
    logLevel: "error",
  });
  return outputFiles[0].text;
}

/** Short, yet most phases find something to do in it. */
const firstExample = "primes";

/** A file in examples/ is a program, and so is a folder there. `NAME.in` is its input. */
function readExamples(): Project[] {
  const read = (name: string) => ({ name, text: readFileSync(`examples/${name}`, "utf8") });
  const paths = readdirSync("examples", { recursive: true, encoding: "utf8" }).map((path) =>
    path.replaceAll("\\", "/"),
  );
  const titleOf = (path: string): string => path.split(/[./]/)[0];
  const titles = new Set(
    paths
      .filter((path) => path.endsWith(".cvc"))
      .map(titleOf)
      .sort(),
  );
  return [...new Set([firstExample, ...titles])].map((title) => {
    const filesLike = (pattern: RegExp) =>
      paths.filter((path) => titleOf(path) === title && pattern.test(path)).map(read);
    const hasMain = ({ text }: { text: string }): number => Number(/\bint main\(/.test(text));
    const modules = filesLike(/\.cvc$/).sort((first, second) => hasMain(second) - hasMain(first));
    return { title, modules, includes: filesLike(/\.h$/), input: filesLike(/\.in$/)[0]?.text.trim() ?? "" };
  });
}

async function worker(name: string): Promise<string> {
  return jsonElement(name, gzipSync(await bundle(`workers/${name}.ts`, "iife")).toString("base64"));
}

export async function buildPage(): Promise<void> {
  const styles = await Promise.all(
    ["theme.css", "stage.css", "layout.css", "dialogs.css", "step/step.css"].map((name) => bundle(name)),
  );
  const [main, ...workers] = await Promise.all([bundle("main.ts", "esm"), worker("compiler"), worker("graphviz")]);
  // Pages are handed on without dist/, so each carries its own notices.
  const licences = `<!--\n${notices(pageBundler).replace(/--(?=!?>)/g, "- -")}-->`;
  const page = readFileSync("src/web/page.html", "utf8")
    .replace("<!-- scripts -->", () => `${workers.join("\n")}\n<script type="module">${main}</script>\n${licences}`)
    .replace("<!-- style -->", () => `<style>${styles.join("")}</style>`);
  writeFileSync("dist/page.html", page);
  writeFileSync("dist/examples.json", JSON.stringify(readExamples()));
}
