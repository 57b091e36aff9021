/** `npm run fuzz:coverage`: which branches of the SSA and MIPS phases random programs reach, and which they do not. */

import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { convert } from "ast-v8-to-istanbul";
import { buildSync, type Metafile } from "esbuild";
import { parseAstAsync } from "vitest/node";
import yargs from "yargs";
import { phases } from "../../src/pipeline.js";

/** Printers and readers, and what `emit` needs only for `.s` input. No phase in scope imports a verifier. */
const leftOut = [
  "src/ssa/print.ts",
  "src/mips/writer.ts",
  "src/mips/markers.ts",
  "src/mips/parser.ts",
  "src/mips/syntax.ts",
  "src/phases/emit/style.ts",
  "src/mips/pitfalls.ts",
  "src/mips/relaxed/operands.ts",
  "src/mips/relaxed/spelling.ts",
];

/** Among the files in `src/phases`: the phases for `.s` input, and those that are no phase. */
const forAssembly = ["read", "jumps", "reallocate", "doubles", "assembly"];
const driver = ["phase", "compilation", "order", "aliases", "outside"];

const options = yargs(process.argv.slice(2))
  .scriptName("npm run fuzz:coverage --")
  .options({
    count: { type: "number", default: 3000, describe: "How many programs" },
    seed: { type: "number", default: 1, describe: "The first program's seed; the others follow it" },
  })
  .check(({ count, seed }) => (Number.isInteger(count) && count > 0 && Number.isInteger(seed)) || "Give whole numbers")
  .strict()
  .version(false)
  .parseSync();

const root = join(import.meta.dirname, "../..");

/** One way out of an `if`, a `?:`, a `switch` or a short circuit, or a default value. */
interface Branch {
  readonly file: string;
  readonly line: number;
  readonly description: string;
  readonly isReached: boolean;
}

/** The phases from `ssa` on, with their parts and the helpers that they import. */
function filesInScope({ inputs }: Metafile): Set<string> {
  const firstInScope = phases.findIndex(({ name }) => name === "ssa");
  const others = [...phases.slice(0, firstInScope).map(({ name }) => name), ...forAssembly, ...driver];
  const names = inputs["src/pipeline.ts"].imports
    .flatMap(({ path }) => /^src\/phases\/(\w+)\.ts$/.exec(path)?.[1] ?? [])
    .filter((name) => !others.includes(name));
  const isCandidate = (file: string) =>
    /^src\/(ssa|mips)\//.test(file) || names.some((name) => file.startsWith(`src/phases/${name}/`));
  // The phases are handed their target, and so need not import it.
  const files = new Set([...names.map((name) => `src/phases/${name}.ts`), "src/mips/targets.ts"]);
  for (const file of files) for (const { path } of inputs[file].imports) if (isCandidate(path)) files.add(path);
  for (const file of leftOut) files.delete(file);
  return files;
}

/** Runs a bundle, which is much faster than the sources, and maps V8's counts back as Vitest does. */
async function measure(folder: string): Promise<{ scope: Set<string>; branches: Branch[] }> {
  const outfile = join(folder, "run.mjs");
  const { metafile } = buildSync({
    entryPoints: [join(import.meta.dirname, "coverage-run.ts")],
    absWorkingDir: root,
    outfile,
    bundle: true,
    treeShaking: false,
    platform: "node",
    format: "esm",
    sourcemap: "external",
    metafile: true,
  });
  const url = pathToFileURL(outfile).href;
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
  const { compileRandomProgram }: typeof import("./coverage-run.js") = await import(url);
  for (let index = 0; index < options.count; index++) compileRandomProgram(options.seed + index);
  const { result } = await session.post("Profiler.takePreciseCoverage");
  session.disconnect();

  const code = readFileSync(outfile, "utf8");
  const files = await convert({
    code,
    ast: parseAstAsync(code),
    sourceMap: JSON.parse(readFileSync(`${outfile}.map`, "utf8")),
    coverage: { url, functions: result.find((script) => script.url === url)?.functions ?? [] },
  });
  const scope = filesInScope(metafile);
  const branches = Object.values(files).flatMap(({ path, branchMap, b: counts }) => {
    const file = relative(root, path);
    if (!scope.has(file)) return [];
    const lines = readFileSync(path, "utf8").split("\n");
    return Object.entries(branchMap).flatMap(([key, { type, loc, locations }]) =>
      locations.map((location, way) => {
        const { line, column } = (type === "if" ? loc : location).start;
        const kind = type === "if" ? ["never true: ", "never false: "][way] : "never evaluated: ";
        const description = kind + lines[line - 1].slice(column, column + 100);
        return { file, line, description, isReached: counts[key][way] > 0 };
      }),
    );
  });
  return { scope, branches };
}

function share(branches: readonly Branch[]): string {
  const reached = branches.filter(({ isReached }) => isReached).length;
  return `${reached} of ${branches.length} branches, ${(Math.floor((1000 * reached) / branches.length) / 10).toFixed(1)}%`;
}

const scratch = mkdtempSync(join(tmpdir(), "civicc-coverage-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
const { scope, branches } = await measure(scratch);
for (const file of new Set(branches.map((branch) => branch.file).sort())) {
  const own = branches.filter((branch) => branch.file === file).sort((a, b) => a.line - b.line);
  console.log(`${file}: ${share(own)}`);
  for (const { line, description, isReached } of own) if (!isReached) console.log(`    ${line} ${description}`);
}
const helpers = ["src/ssa", "src/mips"].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true }).map((file) => `${folder}/${file}`),
);
console.log(`Left out: ${helpers.filter((file) => file.endsWith(".ts") && !scope.has(file)).join(", ")}`);
console.log(`${options.count} programs from seed ${options.seed} reach ${share(branches)}`);
