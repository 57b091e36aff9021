/** Bundles with esbuild, and gives the licence of every library that went into a bundle, by esbuild's own account. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { type BuildOptions, build, type OutputFile } from "esbuild";

export class Bundler {
  /** The folders of the packages bundled so far. */
  readonly libraries = new Set<string>();

  async build(options: BuildOptions): Promise<OutputFile[]> {
    const { metafile, outputFiles = [] } = await build({ ...options, metafile: true });
    for (const input of Object.keys(metafile.inputs)) {
      const folder = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0];
      if (folder) this.libraries.add(folder);
    }
    return outputFiles;
  }
}

export function notices(...bundlers: Bundler[]): string {
  const folders = new Set(bundlers.flatMap(({ libraries }) => [...libraries]));
  const own = `civicc\n\n${readFileSync("LICENSE", "utf8")}\nIt holds the libraries below, under their own licences.`;
  return `${[own, ...[...folders].sort().map(noticeOf)].join(`\n\n${"=".repeat(80)}\n`)}\n`;
}

/** scripts/licences/ has the text for a package that comes without one. */
function noticeOf(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const supplied = `scripts/licences/${name.replace("@", "").replace("/", "-")}.txt`;
  const paths = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => `${folder}/${file}`);
  if (existsSync(supplied)) paths.push(supplied);
  if (paths.length === 0) throw new Error(`${name} is bundled, but has no licence file; put its text in ${supplied}`);
  return [`${name} ${version}`, ...paths.map((path) => readFileSync(path, "utf8").trim())].join("\n\n");
}
