/** Finds sample programs, and reads what is expected of each from the files beside it. See docs/testing.md. */

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";

export const repository = resolve(import.meta.dirname, "../..");

export interface Module {
  readonly name: string;
  readonly text: string;
}

/** A message on this line, which contains these words. */
export interface ExpectedMessage {
  readonly line: number;
  readonly words: string;
}

export interface Sample {
  readonly name: string;
  /** CiviC and C files, by path. */
  readonly modules: readonly Module[];
  readonly checks: boolean;
  readonly input: string;
  readonly output: string;
  readonly exitStatus: number;
  /** Present if the run must fail, with a message that contains each of these. */
  readonly fault?: readonly string[];
  /** If there are any, the program must not compile. */
  readonly errors: readonly ExpectedMessage[];
  readonly warnings: readonly ExpectedMessage[];
}

export function readIfPresent(path: string): string | undefined {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "utf8") : undefined;
}

/** The paths in a folder whose names match, sorted. */
export function pathsIn(folder: string, pattern = /./): string[] {
  const names = readdirSync(folder).filter((name) => pattern.test(name));
  return names.sort().map((name) => join(folder, name));
}

export function readModule(path: string): Module {
  return { name: path, text: readFileSync(path, "utf8") };
}

/** Every sample under a folder of the repository. A folder with a `main` file is one sample of several modules. */
export function samplesIn(folder: string): Sample[] {
  const search = (path: string): Sample[] => {
    if (path.endsWith(".cvc")) return [readSample(path.slice(0, -".cvc".length), [path])];
    if (!statSync(path).isDirectory()) return [];
    const main = join(path, "main");
    if (existsSync(`${main}.cvc`) || existsSync(`${main}.c`)) return [readSample(main, pathsIn(path, /\.(cvc|c)$/))];
    return pathsIn(path).flatMap(search);
  };
  return search(join(repository, folder));
}

function readSample(stem: string, paths: readonly string[]): Sample {
  const beside = (extension: string) => readIfPresent(`${stem}.${extension}`);
  const lines = (extension: string) => beside(extension)?.split("\n").filter(Boolean);
  const flags = beside("flags")?.trim();
  if (flags !== undefined && flags !== "--checks") throw new Error(`${stem}.flags may only hold --checks`);
  if (["out", "status", "fault", "error"].every((extension) => beside(extension) === undefined))
    throw new Error(`nothing is expected of ${stem}: add a .out, .status, .fault or .error file`);
  return {
    name: relative(repository, stem),
    modules: paths.map(readModule),
    checks: flags !== undefined,
    input: beside("in") ?? "",
    output: beside("out") ?? "",
    exitStatus: Number(beside("status") ?? 0),
    fault: lines("fault"),
    errors: lines("error")?.map(readMessage) ?? [],
    warnings: lines("warning")?.map(readMessage) ?? [],
  };
}

function readMessage(text: string): ExpectedMessage {
  const colon = text.indexOf(":");
  return { line: Number(text.slice(0, colon)), words: text.slice(colon + 1).trim() };
}
