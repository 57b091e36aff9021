/** Which functions of the C library a CiviC program can declare. Linkers check no types, so a real one gives nonsense. */

/** The types as CiviC writes them. */
const declarable: Readonly<Record<string, string>> = {
  "putchar abs labs": "int(int)",
  "getchar rand random clock": "int()",
  "exit srand srandom": "void(int)",
  abort: "void()",
};

/** The rest take or give a pointer. */
const withDoubles = /^(sqrt|a?(sin|cos|tan)|atan2|exp|log|log10|pow|floor|ceil|fabs|fmod)$/;

export function objectionToImport(name: string, type: string): string | undefined {
  const actual = Object.entries(declarable).find(([names]) => names.split(" ").includes(name))?.[1];
  // A caller is free to ignore the result.
  if (type === actual || type === actual?.replace(/^\w+/, "void")) return undefined;
  const theirs = actual ? `is ${actual}, not ${type}` : withDoubles.test(name) ? "takes a double" : "needs a pointer";
  return `no module defines '${name}', and C's ${theirs}${actual ? "" : ", which CiviC does not have"}`;
}
