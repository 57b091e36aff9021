/** Builds dist/: the command, the language server, the library with its types, and the web page. */

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import type { BuildOptions, Plugin } from "esbuild";
import { builtInHeader } from "../src/phases/preprocess/includes.js";
import { buildPage, pageBundler } from "./build-page.js";
import { Bundler, notices } from "./notices.js";

const bundler = new Bundler();

const common: BuildOptions = { bundle: true, target: "es2023", logLevel: "error" };

/** Swaps the parts of our dependencies that are slow to load, and that the command has no use for. */
const quickStart: Plugin = {
  name: "quick-start",
  setup({ onResolve }) {
    onResolve({ filter: /platform-shims\/esm\.mjs$/ }, () => ({
      path: resolve("scripts/stand-ins/yargs-platform.js"),
    }));
  },
};

/** The language server is a bundle of its own, which only `--lsp` loads. */
const serverApart: Plugin = {
  name: "server-apart",
  setup({ onResolve }) {
    onResolve({ filter: /\/lsp\/server\.js$/ }, () => ({ path: "./lsp.cjs", external: true }));
  },
};

async function buildCommand(): Promise<void> {
  // An old Node must be able to read the launcher, to be told that it is too old.
  await bundler.build({
    ...common,
    target: "es2017",
    entryPoints: ["src/cli/launch.ts"],
    outfile: "dist/civicc.js",
    platform: "node",
  });
  await bundler.build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/command.cjs",
    platform: "node",
    plugins: [quickStart, serverApart],
    external: ["@viz-js/viz"],
    // Names stay, for profiles and stack traces.
    minifyWhitespace: true,
    lineLimit: 200,
    // The launcher runs this as a script, which can `require` but not `import`.
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__filename" },
  });
  // esbuild leaves regular expressions as they are, and one wide character would double the text's size in memory.
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync("dist/command.cjs", readFileSync("dist/command.cjs", "utf8").replace(/[\u0080-\uffff]/g, escaped));
  // The first run fills the cache of bytecode.
  execFileSync(process.execPath, ["dist/civicc.js", "--version"]);
}

async function buildServer(): Promise<void> {
  await bundler.build({ ...common, entryPoints: ["src/lsp/server.ts"], outfile: "dist/lsp.cjs", platform: "node" });
  // "Go to definition" needs a file to land in, with the lines that the compiler reads.
  const remark = "// civicc has this header built in. This copy is for editors to show, and changing it has no effect.";
  writeFileSync("dist/civic.h", `${builtInHeader}\n${remark}\n`);
}

async function buildLibrary(): Promise<void> {
  await bundler.build({
    ...common,
    entryPoints: ["src/index.ts"],
    outfile: "dist/index.mjs",
    format: "esm",
    packages: "external",
  });
  const tsc = "node_modules/typescript/bin/tsc";
  execFileSync(process.execPath, [tsc, "--project", "scripts/tsconfig.types.json"], { stdio: "inherit" });
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/types", { recursive: true });
// The command is CommonJS, since Node takes a quarter longer to start an ES module. The library is an ES module.
writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
writeFileSync("dist/types/package.json", '{ "type": "module" }\n');

await Promise.all([buildCommand(), buildServer(), buildLibrary(), buildPage()]);
writeFileSync("dist/NOTICES.txt", notices(bundler, pageBundler));
