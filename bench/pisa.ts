/**
 * Respells modern GCC's MIPS I assembly for SimpleScalar's assembler. No instruction is added or moved, and
 * only the `nop`s of delay slots go, since PISA has none.
 */

const dropped =
  /^\s*(?:#?nop|\.(?:file|previous|nan|module|type|size|local|ident|set\s+no(?:mips16|micromips)))(?:\s|$)/;

const respellings: readonly (readonly [RegExp, string])[] = [
  [/^\tlwc1\t/, "\tl.s\t"],
  [/^\tswc1\t/, "\ts.s\t"],
  [/^\tb\t/, "\tj\t"],
  [/^(\$L\w+) = \.$/, "$1:"],
  [/\$fcc0,/, ""],
  [/^(\t\.comm\t[^,]+,\d+),\d+$/, "$1"],
  // glibc's headers rename scanf.
  [/^\tjal\t__isoc\d+_/, "\tjal\t"],
];

export function mipsToPisa(assembly: string): string {
  // The assembler gets a load or store of a symbol wrong unless it has seen the symbol, so the data goes first.
  const data = ["\t.sdata"];
  const text = ["\t.text"];
  let section = text;

  for (const original of assembly.split("\n")) {
    const sectionName = /^\s*(?:\.section\s+([^,\s]+)|(\.(?:text|data|rdata|sdata|bss))$)/.exec(original);
    if (sectionName) {
      section = (sectionName[1] ?? sectionName[2]).startsWith(".text") ? text : data;
    } else if (original !== "" && !dropped.test(original)) {
      const line = respellings.reduce((line, [from, to]) => line.replace(from, to), original);
      (line.startsWith("\t.comm") ? data : section).push(line);
    }
  }
  return `${[...data, ...text].join("\n")}\n`;
}
