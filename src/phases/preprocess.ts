import type { SourceFile } from "../source/file.js";
import type { Listing } from "../source/listing.js";
import type { Compilation } from "./compilation.js";

export interface Preprocessed {
  readonly file: SourceFile;
}

export function preprocess(file: SourceFile, _compilation: Compilation): Preprocessed {
  return { file };
}

export function printPreprocessed({ file }: Preprocessed): Listing {
  return file.text.split("\n").map((text) => ({ text }));
}
