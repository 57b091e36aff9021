/**
 * Programs of any size for timing the compiler, each the same in CiviC and in C. Their functions do what course
 * programs do, and work on values that are read at run time and printed in the end, so nothing can be optimised away.
 */

/** The few things that the two languages spell differently. */
export interface Dialect {
  readonly extension: string;
  readonly header: string;
  readonly shared: string;
  readonly local: string;
  readonly arrayParameter: string;
  readonly arrayArgument: string;
  globalArray(name: string, length: number): string;
  loop(counter: string, start: string, stop: string): string;
  float(value: number): string;
}

export const civic: Dialect = {
  extension: "cvc",
  header: '#include "civic.h"',
  shared: "export ",
  local: "",
  arrayParameter: "int[n] a",
  arrayArgument: "a",
  globalArray: (name, length) => `int[${length}] ${name};`,
  loop: (counter, start, stop) => `for (int ${counter} = ${start}, ${stop})`,
  float: (value) => value.toFixed(2),
};

export const c: Dialect = {
  extension: "c",
  header: "int scanInt(void); void printInt(int);",
  shared: "",
  local: "static ",
  arrayParameter: "int n, int *a",
  arrayArgument: "n, a",
  globalArray: (name, length) => `static int ${name}[${length}];`,
  loop: (counter, start, stop) => `for (int ${counter} = ${start}; ${counter} < ${stop}; ${counter}++)`,
  float: (value) => `${value.toFixed(2)}f`,
};

/** Six lines that update `x` and `s`. The number `k` varies their constants. */
type Task = (dialect: Dialect, k: number) => string;

const tasks: readonly Task[] = [
  ({ loop }, k) => `
    ${loop("i", "0", "n")} {
        s = s + a[i] * ${k};
        if (s > ${k * 1000}) s = s - x;
    }
    x = x + s % ${k};
    total = total + x;`,
  (_, k) => `
    x = x % ${k * 10};
    while (x > 1) {
        if (x % 2 == 0) x = x / 2; else x = x - ${k};
        s = s + x;
    }
    a[0] = s;`,
  ({ float }, k) => `
    y = (float) (x % ${k}) * ${float(k / 8)};
    y = (y * ${float(k / 4)} + ${float(1.5)}) * y - (float) (s % 100);
    if (y < ${float(0)}) y = -y;
    s = s + (int) (y / ${float(k)});
    x = x - a[n - 1];
    total = total - s;`,
  ({ loop }, k) => `
    ${loop("i", "1", "n")} {
        if (a[i - 1] > a[i] + ${k}) {
            x = a[i]; a[i] = a[i - 1]; a[i - 1] = x;
        }
    }
    s = s + a[n / 2];`,
  (_, k) => `
    if (x > ${k} && s < ${k * 50}) s = s * ${k} + x;
    else if (x < 0 || s == ${k}) s = total - x;
    else s = s / ${k};
    x = x * ${k} + a[1];
    a[2] = a[2] + x;
    total = total + s;`,
  ({ loop }, k) => `
    ${loop("i", "0", "n / 4")} {
        ${loop("j", "0", "n / 4")} {
            s = s + a[i + j] * (x + j);
        }
    }
    x = x + s / ${k};`,
];

function task(dialect: Dialect, index: number): string {
  return tasks[index % tasks.length](dialect, 3 + ((index * 37) % 89));
}

function program(dialect: Dialect, functions: readonly string[], entry: string): string {
  return `${dialect.header}
${dialect.globalArray("data", 16)}
${dialect.local}int total;
${functions.join("\n")}
${dialect.shared}int main() {
    ${dialect.loop("i", "0", "16")} data[i] = scanInt();
    printInt(${entry}(${dialect === c ? "16, " : ""}data, scanInt()));
    printInt(total);
    return 0;
}
`;
}

/** Ten lines a function. They call each other in groups of four, and only the last of a group is exported. */
export function manyFunctions(dialect: Dialect, lines: number): string {
  const count = lines / 10;
  const functions = Array.from({ length: count - 1 }, (_, index) => {
    const exported = index % 4 === 3 || index === count - 2;
    const result = index % 4 === 0 ? "s + x" : `s + f${index - 1}(${dialect.arrayArgument}, x)`;
    const body = task(dialect, index);
    return `${exported ? dialect.shared : dialect.local}int f${index}(${dialect.arrayParameter}, int x) {
    int s = ${index};${body.includes("y =") ? " float y;" : ""}${body}
    return ${result};
}`;
  });
  return program(dialect, functions, `f${count - 2}`);
}

export function oneFunction(dialect: Dialect, lines: number): string {
  const body = Array.from({ length: Math.round(lines / 6) }, (_, index) => task(dialect, index));
  const only = `${dialect.shared}int f(${dialect.arrayParameter}, int x) {
    int s = 0; float y;${body.join("")}
    return s + x;
}`;
  return program(dialect, [only], "f");
}
