/** Builds dist/: the command, the library with its types, and the web page. */

import { execFileSync } from "node:child_process";
import { type BuildOptions, build } from "esbuild";
import { buildPage } from "./build-page.js";

const common: BuildOptions = { bundle: true, target: "es2023", logLevel: "error" };

async function buildCommand(): Promise<void> {
  await build({
    ...common,
    entryPoints: ["src/cli/launch.ts"],
    outfile: "dist/civicc.js",
    format: "esm",
    platform: "node",
  });
  await build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/command.cjs",
    platform: "node",
    // The launcher runs this as a script, which can `require` but not `import`.
    supported: { "dynamic-import": false },
    banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
    // yargs asks for the terminal's width as it loads, and that alone would set up Node's streams.
    define: { "import.meta.url": "bundleUrl", "process.stdout.columns": "80" },
    alias: {
      cliui: "./scripts/unused.cjs",
      "string-width": "./scripts/unused.cjs",
      // Ohm's full entry also builds the grammar of grammars, which a generated bundle has no use for.
      "ohm-js": "./node_modules/ohm-js/src/main-kernel.js",
    },
    external: ["@viz-js/viz"],
  });
  // The first run fills the cache of bytecode.
  execFileSync(process.execPath, ["dist/civicc.js", "--version"]);
}

async function buildLibrary(): Promise<void> {
  await build({
    ...common,
    entryPoints: ["src/index.ts"],
    outfile: "dist/index.js",
    format: "esm",
    packages: "external",
  });
  const tsc = "node_modules/typescript/bin/tsc";
  execFileSync(process.execPath, [tsc, "--project", "scripts/tsconfig.types.json"], { stdio: "inherit" });
}

await Promise.all([buildCommand(), buildLibrary(), buildPage()]);
