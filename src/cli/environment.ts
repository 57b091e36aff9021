/** `CIVICC_FLAGS`: options that come before those of the call, for scripts that cannot pass any. */

import { UsageError } from "../choices.js";
import { type GivenOption, splitWords } from "./spellings.js";

/** Words are split at blanks, except between quotes. */
export function defaultOptions(flags = process.env.CIVICC_FLAGS ?? ""): GivenOption[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  try {
    if (/["']/.test(flags.replace(quoted, ""))) throw new UsageError("a quote is not closed");
    const words = flags.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
    const { typed, files } = splitWords(words.map((word) => word.replace(quoted, "$1$2")));
    if (files.length > 0) throw new UsageError(`'${files[0]}' is no option`);
    return typed;
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`in CIVICC_FLAGS: ${error.message}`) : error;
  }
}
