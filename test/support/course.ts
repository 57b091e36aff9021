/** The CiviC course's own test suite, which is read in place where it lies beside the repository. */

import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { type Module, pathsIn, readModule, repository } from "./samples.js";

const suite = join(repository, "../shared/course-suite");

export const hasCourseSuite = existsSync(suite);

export interface CourseProgram {
  readonly name: string;
  readonly modules: readonly Module[];
  readonly output: string;
}

function foldersNamed(pattern: RegExp): string[] {
  const topics = hasCourseSuite ? pathsIn(suite).filter((path) => statSync(path).isDirectory()) : [];
  return topics.flatMap((topic) => pathsIn(topic)).filter((folder) => pattern.test(basename(folder)));
}

function filesIn(folders: RegExp): { name: string; module: Module }[] {
  const paths = foldersNamed(folders).flatMap((folder) => pathsIn(folder, /\.cvc$/));
  return paths.map((path) => ({ name: relative(suite, path), module: readModule(path) }));
}

export const filesThatCompile = filesIn(/^check_success$/);

export const filesWithErrors = filesIn(/^check_error$/);

export const coursePrograms: readonly CourseProgram[] = [
  ...filesIn(/^functional$/).map(({ name, module }) => ({
    name,
    modules: [module],
    output: readFileSync(module.name.replace(/cvc$/, "out"), "utf8"),
  })),
  ...foldersNamed(/^combined_/).map((folder) => ({
    name: relative(suite, folder),
    modules: pathsIn(folder, /\.cvc$/).map(readModule),
    output: readFileSync(join(folder, "expected.out"), "utf8"),
  })),
];

/** The suite ignores changes in the amount of white space, as `diff -b` does. */
export function ignoringSpace(text: string): string {
  return text
    .replace(/[ \t\r]+/g, " ")
    .replace(/ $/gm, "")
    .trimEnd();
}
