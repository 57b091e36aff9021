/** Packs editors/vscode, with the built server inside it, into civic.vsix. */

import { execFileSync } from "node:child_process";
import { appendFileSync, copyFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { Bundler, notices } from "./notices.js";

const folder = "editors/vscode";

function run(script: string, ...words: string[]): void {
  execFileSync(process.execPath, [resolve(script), ...words], { cwd: folder, stdio: "inherit" });
}

rmSync(`${folder}/dist`, { recursive: true, force: true });
run("node_modules/typescript/bin/tsc");
const bundler = new Bundler();
await bundler.build({
  entryPoints: [`${folder}/extension.ts`],
  outfile: `${folder}/dist/extension.js`,
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});
for (const name of ["civicc.js", "command.cjs", "lsp.cjs", "civic.h", "NOTICES.txt"])
  copyFileSync(`dist/${name}`, `${folder}/dist/${name}`);
appendFileSync(`${folder}/dist/NOTICES.txt`, `\n\nFor extension.js:\n\n${notices(bundler)}`);

// Everything is bundled, and the licence opens NOTICES.txt.
const options = ["--no-dependencies", "--skip-license", "--allow-missing-repository"];
run(`${folder}/node_modules/@vscode/vsce/vsce`, "package", ...options, "--out", resolve("civic.vsix"));
