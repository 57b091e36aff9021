import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { firstOutput, repository, withMain, workspace } from "./support.js";

const divides = withMain("int n = scanInt();\nprintInt(7);\nreturn 10 / n;");
const overruns = withMain("int[3] a = 1;\nreturn a[scanInt()];");

describe("--debug", () => {
  test("runs a correct program as --run does", () => {
    const { civicc } = workspace({ "p.cvc": divides });
    expect(civicc("p.cvc --debug", { input: "2" })).toMatchObject({ stdout: "7", stderr: "", status: 5 });
  });

  test("gives a fault's line, values and calls, also as JSON", () => {
    const { civicc } = workspace({ "p.cvc": overruns });
    const { stderr, status } = civicc("p.cvc -O2 --debug", { input: "3" });
    expect(stderr).toMatch(
      /^p.cvc:4:10: error: index 3 .*'a'.*\n +4 \| return a\[scanInt\(\)\];.*in main\(\) at p.cvc:4:10\n$/s,
    );
    expect(status).toBe(1);
    expect(JSON.parse(civicc("p.cvc --debug --diagnostics=json", { input: "3" }).stderr)).toMatchObject([
      { line: 4, calls: [{ call: "main()", file: "p.cvc", line: 4 }] },
    ]);
  });

  test("says what the README and the manual show", () => {
    const read = (page) => readFileSync(join(repository, page), "utf8");
    const [readme, manual] = [read("README.md"), read("docs/debugging.md")];
    const programIn = (page) => /```c\n(.*?)```/s.exec(page)[1];
    const { civicc } = workspace({
      "squares.cvc": programIn(readme).replace("0, 5)", "0, 6)"),
      "sum.cvc": programIn(manual),
    });
    expect(readme).toContain(
      `$ civicc squares.cvc --debug\n${civicc("squares.cvc --debug").stderr.replace(/^(?=.)/gm, "    ")}\n`,
    );
    expect(manual).toContain(`text\n${civicc("sum.cvc --debug").stderr}\`\`\``);
  });

  test("starts its report on a new line where that shares a file with the output", () => {
    const { civicc, path, read } = workspace({ "p.cvc": divides });
    const both = openSync(path("log"), "w");
    civicc("p.cvc --debug", { input: "0", stdio: ["pipe", both, both] });
    closeSync(both);
    expect(read("log")).toMatch(/^7\np.cvc:5:/);
  });

  test("writes no assembly", () => {
    const { stderr, status } = workspace({ "p.cvc": divides }).civicc("p.cvc --debug -o p.s");
    expect([status, stderr]).toEqual([2, expect.stringContaining("--checks")]);
  });

  test("is suggested after a fault in CiviC, and only then", () => {
    const { civicc } = workspace({ "p.cvc": divides, "q.cvc": overruns, "r.asm": "main: lw $t0, 0($zero)\n" });
    for (const call of ["p.cvc", "p.cvc --target=civvm", "q.cvc --checks"])
      expect(civicc(`${call} --run`, { input: call.startsWith("p") ? "0" : "3" }).stderr).toContain("--debug");
    expect(civicc("p.cvc --run", { input: "10" })).toMatchObject({ stderr: "", status: 1 });
    expect(civicc("r.asm --run").stderr).toMatch(/^r.asm:1:.*bad address[^\n]*\n$/);
  });
});

describe("Ctrl-C", () => {
  async function interrupt(source, options) {
    const child = workspace({ "p.cvc": source }).start(`p.cvc -w ${options}`);
    let stderr = "";
    child.stderr.on("data", (text) => (stderr += text));
    await firstOutput(child);
    // The output appears just before the program starts to wait.
    await new Promise((resolve) => setTimeout(resolve, 200));
    child.kill("SIGINT");
    const [, signal] = await once(child, "close");
    return { stderr, signal };
  }

  test.each(["--run", "--run -O0", "--run --target=civvm", "--debug"])(
    "names the running line under %s",
    async (how) => {
      const endless = withMain("int i = 0;\nprintInt(42);\nwhile (i < 10) {}\nreturn i;");
      expect(await interrupt(endless, how)).toEqual({
        stderr: expect.stringMatching(/^p.cvc:5:.*interrupted.*\n +5 \| while/),
        signal: "SIGINT",
      });
    },
  );

  test("says so if the program was waiting for input", async () => {
    const { stderr } = await interrupt(withMain("printInt(42);\nreturn scanInt();"), "--run");
    expect(stderr).toMatch(/^p.cvc:4:.*waiting for input/);
  });
});

describe("--profile", () => {
  const source = `extern int scanInt();
int mix(int x) {
    return (x * x + 12345) / (x % 7 + 8) / (x % 5 + 9);
}
export int main() {
    int n = scanInt();
    int x = 1;
    for (int i = 0, n) x = mix(x);
    return 0 * x + (int) (x == 12345678);
}`;
  const rowsOf = (text) => text.split("\n").map((row) => row.replaceAll(",", "").split(/ {2,}/));

  test.each(["-O2", "--target=civvm", "--debug"])("puts the hottest first, inlined or not, under %s", (option) => {
    const { stderr } = workspace({ "p.cvc": source }).civicc(`p.cvc --run --profile --stats ${option}`, {
      input: "5000",
    });
    const [stats, functions, lines] = stderr.split("\n\n").map(rowsOf);
    expect(functions.slice(1).map(([name]) => name)).toEqual(["mix", "main"]);
    expect(lines[1]).toEqual(expect.arrayContaining(["p.cvc:3", expect.stringContaining("return (x * x")]));
    expect(functions[0].includes("estimated cycles")).toBe(option !== "--target=civvm");
    // The VM's last return ends the run before it is charged to a line.
    const executed = Number(/executed: (\d+)/.exec(stats.join())[1]);
    expect(executed - Number(functions[1][1]) - Number(functions[2][1])).toBeOneOf([0, 1]);
  });

  test("takes assembly, by its labels and its own lines", () => {
    const text = "main: li $t0, 100\nloop: sub $t0, $t0, 1\nbnez $t0, loop\nli $v0, 10\nsyscall\n";
    const { stderr } = workspace({ "p.asm": text }).civicc("p.asm --profile");
    expect(rowsOf(stderr).find(([name]) => name === "p.asm:3")[1]).toBe("100");
  });
});
