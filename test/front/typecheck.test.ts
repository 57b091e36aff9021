import { describe, expect, test } from "vitest";
import { diagnose, errorsIn, expectOnly, inFunction, runUpTo } from "./support.js";

const values = { int: "1", float: "1.0", bool: "true" };

describe("each operator takes the types that the language gives it, the same on both sides", () => {
  test.each([
    ["+ *", "int float bool", undefined],
    ["- /", "int float", undefined],
    ["%", "int", undefined],
    ["< <= > >=", "int float", "bool"],
    ["== !=", "int float bool", "bool"],
    ["&& ||", "bool", "bool"],
  ])("%s", (operators, allowed, result) => {
    for (const operator of operators.split(" ")) {
      for (const left in values) {
        for (const right in values) {
          const source = `export ${result ?? left} a = ${values[left]} ${operator} ${values[right]};`;
          expect(errorsIn(source).length, source).toBe(left === right && allowed.includes(left) ? 0 : 1);
        }
      }
    }
  });
});

test("every expression gets its type", () => {
  const { program } = runUpTo(
    "typecheck",
    "float[2] v; int f(float[n] w) { return n; } bool b = -v[f(v)] < (float) 1;",
  );
  expect(program.declarations[2].initializer).toMatchObject({
    type: "bool",
    left: { type: "float", operand: { type: "float", indices: [{ type: "int", args: [{ type: "float" }] }] } },
    right: { type: "float", operand: { type: "int" } },
  });
});

describe("errors", () => {
  test.each([
    ["x = ⟦1 + 2.0⟧;", "1.0"],
    ["x = ⟦x * (i + 1)⟧ - x;", "(float) (i + 1)"],
    ["if (⟦i⟧) { }", "'i != 0'"],
    ["while (⟦1⟧) { }", "write 'true'"],
    ["do { } while (⟦x⟧);", "'x != 0.0'"],
    ["b = ⟦0 < i⟧ < n;", "do not chain"],
    ["b = !⟦i⟧;", "must be a bool"],
    ["b = ⟦-b⟧;", "takes an int or a float"],
    ["i = ⟦x⟧;", "(int) x"],
    ["int k = ⟦true⟧;", "must be an int"],
    ["for (int k = ⟦x⟧, 1) { }", "start"],
    ["for (int k = 0, ⟦x⟧) { }", "bound"],
    ["for (int k = 0, 1, ⟦b⟧) { }", "step"],
    ["put(⟦x⟧);", "argument 1 of 'put' must be an int"],
    ["⟦put(1, v)⟧;", "takes 1 argument, but is given 2"],
    ["i = 1 + ⟦put(1)⟧;", "no value"],
    ["i = (int) ⟦put(1)⟧;", "no value"],
    ["put(⟦v⟧);", "needs 1 index"],
    ["b = ⟦m⟧ == 1;", "needs 2 indices"],
    ["⟦v⟧ = v;", "cannot be assigned"],
    ["⟦m[0]⟧ = 1;", "takes 2 indices, but is given 1"],
    ["put(⟦i[0]⟧);", "not an array"],
    ["v[⟦x⟧] = 1;", "an index must be an int"],
    ["f(i, x, b, ⟦m⟧, m);", "must be an int array, but this is an int array of 2 dimensions"],
    ["f(i, x, b, ⟦v[0]⟧, m);", "must be an int array, but this is an int"],
    ["float[1] w; f(i, x, b, ⟦w⟧, m);", "but this is a float array"],
    ["int[⟦x⟧] a;", "a dimension must be an int"],
    ["int[2, ⟦1 - 2⟧] a;", "cannot be negative"],
    ["int[1 + 1] a = [1, 2, ⟦3⟧, 4];", "too many elements"],
    ["int[n, 1] a = [[1], [2, ⟦3⟧]];", "too many elements"],
    ["int[2, 2] a = [[1], ⟦2⟧];", "a list in brackets"],
    ["int[2] a = [⟦[1]⟧];", "a single value"],
    ["int a = ⟦[1]⟧;", "a single value"],
    ["int[2] a = [1, ⟦2.0⟧];", "must be an int"],
    ["int[2] a = ⟦v⟧;", "needs 1 index"],
    ["return ⟦1⟧;", "cannot return a value"],
    ["int g() { ⟦return;⟧ }", "must return an int"],
    ["int g() { return ⟦b⟧; }", "must be an int"],
    ["int g() { return ⟦v⟧; }", "needs 1 index"],
    ["int ⟦g⟧() { if (b) return 1; }", "without returning"],
    ["int ⟦g⟧() { while (b) return 1; }", "without returning"],
    ["int ⟦g⟧() { for (int k = 0, 1) return 1; }", "without returning"],
    ["if (-⟦nope⟧ * 2 + 1 < 3 && b) put(nope[1]);", "not declared"],
  ])("%j", (marked, words) => expectOnly("error", inFunction(marked), words));

  test.each([
    "int g() { if (b) return 1; else return 2; }",
    "int g() { while (true) { } }",
    "int g() { do return 1; while (b); }",
    "int g() { return 1; } g();",
    "int[0] a; int[n] w = [1, 2, 3]; int[2, 2] short = [[1]]; bool[2] filled = true;",
    "n = 3; b = (bool) x; i = (int) b; x = (float) x;",
  ])("but not in %j", (statements) => expect(errorsIn(inFunction(statements))).toEqual([]));
});

describe("warnings", () => {
  test.each([
    ["int ⟦a⟧;", "'a' is never used"],
    ["int[2] ⟦a⟧; a[0] = 1;", "value is never used"],
    ["int a; put(⟦a⟧); a = 1; put(a);", "read before any assignment"],
    ["int a; int d = ⟦a⟧; put(d);", "read before any assignment"],
    ["int sum; for (int k = 0, n) if (b) sum = ⟦sum⟧ + k;", "read before any assignment"],
    ["int a; while (⟦a⟧ < 3) a = i;", "read before any assignment"],
    ["int[2] a; put(⟦a[0]⟧);", "unspecified"],
    ["return; ⟦put(1);⟧ put(2);", "unreachable"],
    ["if (b) return; else return; ⟦put(1);⟧", "unreachable"],
    ["while (true) { } ⟦put(1);⟧", "unreachable"],
    ["put(⟦6 / 0⟧);", "division by zero"],
    ["put(⟦i % (2 - 2)⟧);", "division by zero"],
    ["for (int k = 0, 3, ⟦0⟧) { }", "step is zero"],
    ["int[2, 3] a = 0; put(a[1, ⟦3⟧]);", "index 3 is out of range for 'a': it runs from 0 to 2"],
    ["v[⟦-1⟧] = 0;", "out of range"],
    ["put(⟦010⟧);", "octal"],
    ["x = ⟦1e39⟧;", "infinity"],
  ])("%j", (marked, words) => expectOnly("warning", inFunction(marked), words));

  test.each([
    ["int ⟦main⟧() { return 0; }", "not exported"],
    ["export void ⟦main⟧() { }", "return an int"],
    ["int ⟦g⟧; export int shared; extern int imported;", "never used"],
    ["export int a; void f() { int ⟦a⟧; }", "'a' is never used"],
  ])("%j", (marked, words) => expectOnly("warning", marked, words));

  test.each([
    "int last; for (int k = 0, n) { if (k > 0) put(last); last = k; }",
    "int last; for (int k = 0, n) { b = k > 0 && last < v[k]; last = v[k]; }",
    "int a; void set() { a = 1; } set(); put(a);",
    "int a; void show() { put(a); } a = 1; show();",
    "int[2] a; f(i, x, b, a, m); put(a[1]);",
    "int g() { while (true) { } return 0; }",
    "x = x / 0.0; put(v[1000]);",
  ])("but not in %j", (statements) => expect(diagnose(inFunction(statements))).toEqual([]));

  test("are the same at every level", () => {
    const source = inFunction("int a; int zero = 0; put(a / zero); put(1 / 0);");
    const [plain, optimised] = [0, 2].map((optimize) => runUpTo("emit", source, { optimize }).diagnostics);
    expect(plain).toHaveLength(2);
    expect(optimised).toEqual(plain);
  });
});
