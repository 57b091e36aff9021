/** Builds dist/: the command, the library and its types. */

import { execFileSync } from "node:child_process";
import { type BuildOptions, build } from "esbuild";

const common: BuildOptions = { bundle: true, target: "es2023", logLevel: "error" };

await Promise.all([
  build({ ...common, entryPoints: ["src/index.ts"], outfile: "dist/index.js", format: "esm", packages: "external" }),
  build({ ...common, entryPoints: ["src/cli/launch.ts"], outfile: "dist/civicc.js", format: "esm", platform: "node" }),
  build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/command.cjs",
    platform: "node",
    banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
    define: { "import.meta.url": "bundleUrl" },
  }),
]);

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "scripts/tsconfig.types.json"], {
  stdio: "inherit",
});
