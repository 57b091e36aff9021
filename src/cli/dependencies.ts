/**
 * `-MD` and its kin: a rule that tells `make` which files an output was made from.
 *
 *     main.s: main.cvc config.h
 */

export interface DependencyOptions {
  /** `-MF` */
  readonly file: string | undefined;
  /** `-MT`, which `make` is to read as they are. */
  readonly targets: readonly string[];
  /** `-MQ` */
  readonly targetsToEscape: readonly string[];
  /** `-MP`: an empty rule for each included file, so that `make` goes on when one is deleted. */
  readonly phony: boolean;
}

export function dependencyRule(
  output: string,
  sources: readonly string[],
  includes: readonly string[],
  { targets, targetsToEscape, phony }: DependencyOptions,
): string {
  const named = [...targets, ...targetsToEscape.map(escapeForMake)];
  const head = named.length > 0 ? named.join(" ") : escapeForMake(output);
  const prerequisites = [...new Set([...sources, ...includes])].map(escapeForMake);
  // Only in a target is `%` a pattern.
  const emptyRules = phony
    ? [...new Set(includes)].map((path) => `${escapeForMake(path).replaceAll("%", "\\%")}:`)
    : [];
  return [[`${head}:`, ...prerequisites].join(" "), ...emptyRules, ""].join("\n");
}

/** The colon of a Windows drive stays as it is. */
function escapeForMake(path: string): string {
  return path.replace(/(\\*)([ \t#]|(?<!^[A-Za-z]):)/g, "$1$1\\$2").replaceAll("$", () => "$$");
}
