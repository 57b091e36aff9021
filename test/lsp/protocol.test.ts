/** Talks the protocol to the built server. */

import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { env, workspace } from "../command/support.js";
import { Client } from "./client.js";
import { applyEdits, unmark, uriOf } from "./support.js";

let server: Client;
beforeAll(async () => {
  server = new Client(["--stdio", `--clientProcessId=${process.pid}`], { env });
  await server.initialize();
});
afterAll(() => {
  server.process.kill();
  expect(server.standardError).toBe("");
});

async function open(uri, text, client = server) {
  onTestFinished(() => client.notify("textDocument/didClose", { textDocument: { uri } }));
  return client.open(uri, text);
}

/** Saves the files, and opens the one with the cursor, or else main.cvc. */
async function editing(given) {
  const marked = Object.entries(typeof given === "string" ? { "main.cvc": given } : given);
  const files = marked.map(([name, text]) => ({ name, ...unmark(text) })).sort((a, b) => (a.name < b.name ? -1 : 1));
  const { path } = workspace(Object.fromEntries(files.map(({ name, text }) => [name, text])));
  const uri = (name) => uriOf(path(name));
  const current = files.find(({ cursor }) => cursor) ?? files.find(({ name }) => name === "main.cvc");
  const textDocument = { uri: uri(current.name) };
  return {
    path,
    uri,
    text: current.text,
    diagnostics: await open(textDocument.uri, current.text),
    marked: files.flatMap(({ name, ranges }) => ranges.map((range) => ({ uri: uri(name), range }))),
    ask: (method, more = {}) =>
      server.request(`textDocument/${method}`, { textDocument, position: current.cursor, ...more }),
  };
}

const at = (line, character, length = 0) => ({
  start: { line, character },
  end: { line, character: character + length },
});

describe("the session", () => {
  test("ends with 0 after a shutdown, whatever came before", async () => {
    const client = new Client([], { env });
    await client.initialize();
    client.send("{ no JSON");
    client.notify("textDocument/didOpen", {});
    client.notify("textDocument/didChange", { textDocument: { uri: "untitled:x", version: 1 }, contentChanges: [] });
    await expect(client.request("textDocument/hover", {})).rejects.toThrow();
    await expect(client.request("no/such/method", {})).rejects.toMatchObject({ code: -32601 });
    const nowhere = { textDocument: { uri: "file:///no/such.cvc" }, position: { line: 9, character: 9 } };
    expect(await client.request("textDocument/hover", nowhere)).toBe(null);
    expect(await client.request("shutdown")).toBe(null);
    client.notify("exit");
    expect([await client.exited, client.standardError]).toEqual([0, ""]);
  });

  test("takes -I and -D, searches the workspace, and ends when its input does", async () => {
    const text = '#include "size.h"\nextern int f();\nexport int main() { return SIZE + MORE + f(); }';
    const { folder, path } = workspace({
      "include/size.h": "#define SIZE 3",
      "src/lib/f.cvc": "export int f() { return 1; }",
      "other/f.cvc": "export int f() { return 2; }",
    });
    const client = new Client(["-I", "include", "-DMORE=1"], { env, cwd: folder });
    await client.initialize({ rootUri: uriOf(folder) });
    const textDocument = { uri: uriOf(path("src/main.cvc")) };
    const ask = (method, character, more = {}) =>
      client.request(`textDocument/${method}`, { textDocument, position: { line: 2, character }, ...more });
    expect(await client.open(textDocument.uri, text)).toEqual([]);
    expect(await ask("definition", 27)).toMatchObject([{ uri: expect.stringMatching(/include\/size\.h$/) }]);
    expect(await ask("definition", 41)).toEqual([{ uri: uriOf(path("src/lib/f.cvc")), range: at(0, 11, 1) }]);
    expect(await ask("definition", 34)).toEqual([]);
    await expect(ask("rename", 34, { newName: "LESS" })).rejects.toThrow("<command line>");
    client.process.stdin.end();
    expect(await client.exited).toBe(1);
  });

  test.each([
    ["a file", "--lsp a.cvc", "takes no file"],
    ["--stdio alone", "--stdio a.cvc", "go with --lsp"],
  ])("%s is a wrong call", (_, line, words) => {
    expect(workspace().civicc(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  });
});

describe("diagnostics", () => {
  test("follow the typing", async () => {
    const { uri, diagnostics, marked } = await editing("export int main() { int count = 1; return «cuont»; }");
    expect(diagnostics).toMatchObject([
      { severity: 1, range: marked[0].range, message: expect.stringMatching(/'cuont'.*'count'/s) },
    ]);
    expect(await server.change(uri("main.cvc"), "count", marked[0].range)).toEqual([]);
    expect(await server.change(uri("main.cvc"), "0", marked[0].range)).toMatchObject([{ severity: 2 }]);
  });

  test("have their notes as related information", async () => {
    const { diagnostics, marked } = await editing("export int «a»;\nexport int «a»;");
    expect(diagnostics).toMatchObject([{ range: marked[1].range, relatedInformation: [{ location: marked[0] }] }]);
  });

  test.each([
    ["CRLF and tabs", "export int f() {\r\n\t\treturn\t«x»;\r\n}\r\n"],
    ["lone CRs", "export int f() {\r\r\n\rreturn «x»; }"],
    ["characters beyond 16 bits", "/* 😀é𝒳 */ export int y = /* 😀 */ «x»;"],
    ["a byte-order mark", "\ufeffexport int y = «x»;"],
    ["a continued line", "export int y = \\\n  «x»;"],
  ])("count as the editor does, with %s", async (_, text) => {
    const { diagnostics, marked } = await editing(text);
    expect(diagnostics).toMatchObject([{ range: marked[0].range }]);
  });

  test("of an included file show there and at the #include, and follow its unsaved text", async () => {
    const { uri, marked, diagnostics } = await editing({
      "inner.h": "export int a = «b»;",
      "main.cvc": '#include «"outer.h"» // why\nexport int main() { return a; }',
      "outer.h": '\n#include «"inner.h"»',
    });
    const [inner, main, outer] = marked;
    expect(diagnostics).toMatchObject([{ range: main.range, relatedInformation: [{ location: inner }] }]);
    await open(inner.uri, "export int a = b;");
    expect(server.diagnostics.get(inner.uri)).toMatchObject([{ range: inner.range }]);
    expect(server.diagnostics.get(outer.uri)).toMatchObject([{ range: outer.range }]);

    const cleared = server.published(main.uri);
    expect(await server.change(uri("inner.h"), "export int a = 1;")).toEqual([]);
    expect(await cleared).toEqual([]);
    server.notify("textDocument/didClose", { textDocument: { uri: inner.uri } });
    expect(await server.published(main.uri)).toHaveLength(1);
    server.notify("textDocument/didClose", { textDocument: { uri: main.uri } });
    expect(await server.published(main.uri)).toEqual([]);
  });

  test("go when a missing header appears", async () => {
    const { uri, path, diagnostics, marked } = await editing('#include «"new.h"»\nexport int a = N;');
    expect(diagnostics).toMatchObject([{ range: marked[0].range }]);
    writeFileSync(path("new.h"), "#define N 1");
    server.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: uri("new.h"), type: 1 }] });
    expect(await server.published(uri("main.cvc"))).toEqual([]);
  });

  test.each([
    [{ "a.h": "‸#define N 1" }],
    [{ "a.h": "‸int unused;" }],
    [{ "a.h": "‸export int[N] a;", "main.cvc": '#define N 2\n#include "a.h"' }],
  ])("spare a header what its includer mends: %j", async (files) => {
    expect((await editing(files)).diagnostics).toEqual([]);
  });
});

describe("quick fixes", () => {
  async function fixesAt(files) {
    const editor = await editing(files);
    const actions = await editor.ask("codeAction", { range: editor.marked.at(-1).range, context: { diagnostics: [] } });
    return { ...editor, actions };
  }

  test.each([
    ["int count;\nexport int a = /* 😀 */ «cuont»;", "int count;\nexport int a = /* 😀 */ count;"],
    ["export int a = 1«»\r\nexport int b;", "export int a = 1;\r\nexport int b;"],
    ["export void f() {\r\n\t«printInt»(1);\r\n}", '#include "civic.h"\r\n'],
  ])("mend %j", async (marked, start) => {
    const { actions, text, uri, diagnostics } = await fixesAt(marked);
    expect(actions[0]).toMatchObject({ kind: "quickfix", isPreferred: true, diagnostics });
    const mended = applyEdits(text, actions[0].edit.changes[uri("main.cvc")]);
    expect(mended.slice(0, start.length)).toBe(start);
    expect(await server.change(uri("main.cvc"), mended)).toEqual([]);
  });

  test("mend a header from its #include", async () => {
    const header = "export int a = 1\nexport int b;";
    const { actions, uri } = await fixesAt({ "a.h": header, "main.cvc": '#include «"a.h"»' });
    expect(applyEdits(header, actions[0].edit.changes[uri("a.h")])).toBe("export int a = 1;\nexport int b;");
  });

  test("are for the line asked about", async () => {
    expect((await fixesAt("int «count»;\nexport int a = cuont;")).actions).toEqual([]);
  });
});

describe("URIs", () => {
  test.each([
    "untitled:Untitled-1",
    "file:///no%20such/%C3%A9%23%3f%25.cvc",
    "file:///c%3A/Users/a.cvc",
    "file://server/share/a.cvc",
    "file:/one/slash.cvc",
    "file:///a%2Fb%00.cvc",
    "git:/a/b.cvc?%7B%22ref%22%3A%22~%22%7D",
    "no URI",
  ])("%s comes back as it was given", async (uri) => {
    expect(await open(uri, '#include "civic.h"\nint a; export int b = a + c;')).toMatchObject([
      { range: at(1, 26, 1) },
    ]);
    const params = { textDocument: { uri }, position: { line: 1, character: 22 } };
    expect(await server.request("textDocument/definition", params)).toEqual([{ uri, range: at(1, 4, 1) }]);
  });

  test("an unsaved header is found by whatever path it is included", async () => {
    const { path } = workspace({ "é #/a.h": "", "src/main.cvc": "" });
    symlinkSync(path("é #"), path("link"));
    const header = uriOf(path("é #/a.h")).replace("%C3%A9", "%c3%a9");
    await open(header, "#pragma once\nint a;");
    const uri = uriOf(path("src/main.cvc"));
    expect(await open(uri, '#include "../link/a.h"\n#include "../é #/./a.h"\nexport int b = a;')).toEqual([]);
    const params = { textDocument: { uri }, position: { line: 2, character: 15 } };
    expect(await server.request("textDocument/definition", params)).toEqual([{ uri: header, range: at(1, 4, 1) }]);
  });
});

describe("go to definition", () => {
  test.each([
    ["a parameter that hides a global", "int a; int f(int «a») { return ‸a; }"],
    ["from the end of a name", "int «abc»; int b = abc‸;"],
    ["an initialiser, which does not see its own variable", "int «a»; void f() { int a = ‸a + 1; }"],
    ["a later global", "int f() { return ‸a; } int «a»;"],
    ["a function beside a variable of its name", "int g; int «g»() { return ‸g(); }"],
    ["a variable beside a function of its name", "int «g»; int g() { return ‸g; }"],
    ["a dimension", "int n; int f(int[«n»] a) { return ‸n; }"],
    ["a counter", "void f(int i) { for (int «i» = 0, i) if (true) f(0); else f(‸i); }"],
    ["a bound", "void f(int «i») { for (int i = 0, ‸i) f(i); }"],
    ["past a loop", "void f(int «i») { if (true) for (int i = 0, 2) do f(i); while (true); f(‸i); }"],
    ["a macro", "#define N 1\n#undef N\n#define «N» 2\nint a = ‸N;"],
    ["the macro of the branch taken", "#if 0\n#define N 1\n#else\n#define «N» 2\n#endif\nint a = ‸N;"],
    ["a macro in a condition", "#define «N» 1\n#if defined(‸N)\n#endif"],
    ["a macro's parameter", "int x;\n#define F(«x») (‸x + 1)"],
    ["a macro's argument", "#define F(x) ((x) * (x))\nint f(int «x») { return F(F(‸x)); }"],
    ["a name in a macro's body", "#define NEXT (‸n + 1)\nint n; int f(int «n») { return NEXT; }"],
    ["an #include", { "a.h": "«»int a;", "main.cvc": '#inc‸lude "a.h"' }],
    ["a header", { "a.h": "/* 😀 */\r\n\tint «a»;", "main.cvc": '#include "a.h"\nint b = ‸a;' }],
    ["from a header to its includer", { "a.h": "int b = ‸a;", "main.cvc": 'int «a»;\n#include "a.h"' }],
    ["another module", { "lib.cvc": "export int f; export void «f»() {}", "main.cvc": "extern void ‸f();" }],
    ["an extern that nothing exports", "extern int «f»(); int a = ‸f();"],
  ])("%s", async (_, files) => {
    const { ask, marked } = await editing(files);
    expect(await ask("definition")).toEqual(marked);
  });

  test.each([
    ["in a faulty statement", "void f(int «a») { a = ‸a + ; }"],
    ["of a faulty declaration", "void f() { int «a» = ; f(‸a); }"],
    ["under a faulty header", "int a; void f(int «a», ) { f(‸a); }"],
    ["under a header without its )", "int a; void f(int b,\n int «a» { f(‸a); }"],
    ["under a faulty condition", "void f() { if (1 > ) { for (int «i» = 0, 2) { f(‸i); } } }"],
    ["with a } missing", "int a;\nvoid f(int «a») {\n  if (true) {\n    f(1);\n  f(‸a);\n}\nvoid g() {}"],
    ["after a function with a } missing", "int «a»;\nvoid f(int a) {\n  f(1);\n\nvoid g() { f(‸a); }"],
    ["to a function after a missing }", "void e() { ‸g(); }\nvoid f() {\n  while (true) {\n}\nvoid «g»() {}"],
    ["with a } too many", "int a;\nvoid f(int «a») {\n  f(1);\n  }\n  f(‸a);\n}"],
    ["with a { missing", "int a;\nvoid f(int «a»)\n  f(‸a);\n}"],
    ["after a missing header", '#include "missing.h"\nint «a»; int b = ‸a;'],
    ["after half an #include", '#include "\nint «a»; int b = ‸a;'],
    ["in a file that includes itself", '#include "main.cvc"\nint «a»; int b = ‸a;'],
    ["before an open comment", "int «a»; int b = ‸a; /* to do"],
    ["after a macro call without its )", "#define F(x) x\nvoid f(int «a») {\n  a = F(1;\n  f(F(‸a));\n}"],
    ["in C", "double f(double x) { int a, «b»; for (int i = 0; i < ‸b; i++) {} }"],
  ])("%s", async (_, text) => {
    const { ask, marked, diagnostics } = await editing(text);
    expect(diagnostics).not.toEqual([]);
    expect(await ask("definition")).toEqual(marked);
  });

  test("of the built-in library lands in a file", async () => {
    const { ask } = await editing('#include "civic.h"\nvoid f() { ‸printFloat(1.0); }');
    const [{ uri, range }] = await ask("definition");
    const text = readFileSync(fileURLToPath(uri), "utf8");
    expect(text.split("\n")[range.start.line].slice(range.start.character)).toMatch(/^printFloat\(float/);
    expect(await open(uri, text)).toEqual([]);
  });

  test.each(["int a; // ‸a", "‸int a;", "int a = ‸b;", "‸"])("finds nothing in %j", async (text) => {
    expect(await (await editing(text)).ask("definition")).toEqual([]);
  });
});

describe("hover", () => {
  test.each([
    ["export int f(int[n] a, bool b) { return ‸f(a, b); }", "export int f(int[n] a, bool b)", "global function"],
    ["#define N 3\nvoid f() { float[N] v = 0.5; ‸v[0] = ; }", "float[N] v = 0.5", "local variable of f"],
    ["int f(int[n] a) { return ‸n; }", "int[n] a", "int, a dimension of this array"],
    ["void f() { for (int i = 0, 9) f(‸i); }", "for (int i = 0, 9)", "loop counter"],
    ["#define SQ(x) ((x) * (x))\nint a = ‸SQ(2);", "#define SQ(x) ((x) * (x))", "macro"],
    [
      "int z; /* no */\n// One\n/* two,\n * three */\nint ‸a;",
      "// One\n/* two,\n * three */\nint a",
      "global variable",
    ],
    ["#define D float d\nD; float e = ‸d;", "float d", "global variable"],
  ])("%j", async (text, declaration, role) => {
    const { contents } = await (await editing(text)).ask("hover");
    expect(contents).toEqual({ kind: "markdown", value: `\`\`\`civic\n${declaration}\n\`\`\`\n${role}` });
  });

  test("keeps a comment's text inside the code", async () => {
    const { contents } = await (await editing("/*\n```\n<img>\n*/\nint ‸a;")).ask("hover");
    expect(contents.value).toMatch(/^````civic\n.*int a\n````\n/s);
  });
});

describe("references and rename", () => {
  test.each([
    ["one of several of a name", "int a; int a() { return a; } int f(int «‸a») { «a» = a(); return «a»; } // a"],
    ["a counter", "void f() { for (int «i» = 0, 2) f(«‸i»); for (int i = 0, 2) f(i); }"],
    ["in faulty text", "int «a»;\nvoid f() {\n  «a» = «‸a» + ;\n  if («a» {\n    f(«a»\n}\nvoid g(int a) { a = 1; }"],
    ["through macros' arguments", "#define SQ(a) ((a) * (a))\nint f(int «a») { return SQ(«‸a») + SQ(SQ(«a» + 1)); }"],
    ["in an argument that is dropped", "#define LOG(x)\nvoid f(int «‸a») { LOG(«a») }"],
    ["in macros' bodies", "#define ONE «n»\n#define TWO ONE + «n»\n#define UNUSED «n»\nint «‸n»; int b = TWO;"],
    ["declared by a macro", "#define DECLARE(x) int x;\nDECLARE(«a») int b = «‸a»;"],
    [
      "in branches not taken",
      "#if 1\nint «‸a»;\n#else\nfloat «a»;\nvoid f(int a) { a = 1; }\nvoid g() { «a» = 1; }\n#endif",
    ],
    ["a macro", "#ifndef «N»\n#define «N» 1\n#else\n#define «N» 2\n#endif\n#define M «N»\nint[«‸N»] a;\n#undef «N»"],
    ["a macro's parameter", "int x;\n#define F(«x») («‸x» + «x»)\n#define G(x) x\nint y = F(x);"],
    ["with CRLF and wide characters", "int «a»;\r\n/* 😀😀 */ int b = «‸a»; /* 𝒳 */ int c = «a»;\r\n"],
    [
      "across a header and modules",
      {
        "lib.cvc": "export int «twice»(int x) { return 2 * x; }",
        "lib.h": "#ifndef LIB\n#define LIB\nextern int «twice»(int x);\n#endif",
        "main.cvc": '#include "lib.h"\n#include "lib.h"\nexport int main() { return «‸twice»(1); }',
        "second.cvc": '#include "lib.h"\nexport int b = «twice»(2);',
        "unrelated.cvc": "int twice(int x) { return twice(x); }",
      },
    ],
    [
      "from a header",
      {
        "a.cvc": '#include "n.h"\nint a = «N»;',
        "b.cvc": '#include "n.h"\nint b = «N»;',
        "c.cvc": "#define N 2",
        "n.h": "#define «‸N» 1",
      },
    ],
  ])("%s", async (_, files) => {
    const { ask, marked } = await editing(files);
    expect(await ask("references", { context: { includeDeclaration: true } })).toEqual(marked);
    const { changes } = await ask("rename", { newName: "fresh" });
    const edits = Object.entries(changes).flatMap(([uri, edits]) => edits.map((edit) => ({ uri, ...edit })));
    expect(edits).toEqual(marked.map((place) => ({ ...place, newText: "fresh" })));
  });

  test("references can leave out the declaration", async () => {
    const { ask, marked } = await editing("int ‸a; int b = «a»;");
    expect(await ask("references", { context: { includeDeclaration: false } })).toEqual(marked);
  });

  test("highlights stay in the file", async () => {
    const { ask, marked } = await editing({ "a.h": "int a;", "main.cvc": '#include "a.h"\nint b = «‸a» + «a»;' });
    expect(await ask("documentHighlight")).toEqual(marked.map(({ range }) => ({ range })));
  });

  test.each([
    [
      "#define UP s = s + 1\nvoid f(int ‸s) { UP; } void g(int s) { UP; } void h(int s) {}",
      "t",
      /UP t = t .*f\(int t.*g\(int t.*h\(int s/s,
    ],
    ["int ‸a; void f() { a = 1; }", "f", /int f; void f\(\) { f = 1/],
    ['#include "civic.h"\nint ‸a;', "value", /int value;/],
    ["void f(int ‸a) {} void g(int b) {}", "b", /f\(int b\)/],
    ["#define ‸N 1", "_N", /define _N/],
  ])("%j may become %s", async (marked, newName, result) => {
    const { ask, text, uri } = await editing(marked);
    expect(applyEdits(text, (await ask("rename", { newName })).changes[uri("main.cvc")])).toMatch(result);
  });

  test.each([
    ["int ‸a;", "while", "is a keyword"],
    ...["", "1a", "_a", "a b", "é", "a\n"].map((name) => ["int ‸a;", name, "is not a name"]),
    ["void ‸f() {}", "printInt", "standard library"],
    ['#include "civic.h"\nint a = ‸scanInt();', "read", "standard library"],
    ["extern int ‸scanInt();", "read", "standard library"],
    ["export int ‸main() { return 0; }", "start", "where the program starts"],
    ["int a; // ‸a", "b", "no declared name"],
    ["void f(int[n] a) { int ‸b; }", "n", "same scope"],
    ["int g; int f(int ‸a) { return g; }", "g", "would hide the variable 'g' at main.cvc:1"],
    ["int ‸g; void f() { for (int i = 0, 2) g = 1; }", "i", "would be hidden by the counter"],
    ["void g() {} void f() { void ‸h() {} g(); }", "g", "would hide the function"],
    ["int ‸a;\n#define N 1", "N", "is a macro"],
    ["int ‸a;\n#define F(x) (x + a)\nint b = F(1);", "x", "parameter of the macro"],
    ["#define ‸N 1\nint a;", "a", "would replace"],
    ["#define F(‸x) (x + a)", "a", "would replace"],
    ["#define ‸N 1", "defined", "preprocessor's own"],
    ["#define D(x) int x##1;\nD(a) int b = ‸a1;", "c", "from parts"],
    ["#define D(x) int x; int x##1;\nD(a) int b = ‸a + a1;", "c", "into another name"],
    [{ "a.h": "int ‸a;", "main.cvc": '#include "a.h"', "other.cvc": '#include "a.h"\nint b;' }, "b", "other.cvc:2"],
    [{ "lib.cvc": "export int ‸a; export int c;", "main.cvc": "extern int c; export int b;" }, "b", "already exported"],
  ])("%j may not become %j", async (files, newName, reason) => {
    await expect((await editing(files)).ask("rename", { newName })).rejects.toThrow(reason);
  });

  test("the editor learns beforehand what it is about to rename", async () => {
    const { ask, marked } = await editing("int «a‸bc»;");
    expect(await ask("prepareRename")).toEqual({ range: marked[0].range, placeholder: "abc" });
  });
});

test("the outline has what the file declares, faulty or not", async () => {
  const { ask } = await editing(`#include "civic.h"
#define N 3
int[N] table;
void f(int p) {
    int a = ;
    void inner() { bool b; }
    while (true) {
}
extern float g();`);
  const names = (symbols) => symbols.map(({ name, kind, children }) => [name, kind, ...names(children)]);
  const symbols = await ask("documentSymbol");
  expect(names(symbols)).toEqual([
    ["N", 14],
    ["table", 18],
    ["f", 12, ["a", 13], ["inner", 12, ["b", 13]]],
    ["g", 12],
  ]);
  expect(symbols[2]).toMatchObject({
    detail: "void f(int p)",
    range: { start: { line: 3, character: 0 }, end: { line: 7, character: 1 } },
    selectionRange: at(3, 5, 1),
  });
});

describe("completion", () => {
  test.each([
    ["int g; void f(int[n] a) { int b; for (int i = 0, n) { ‸ } } void h(int c) {}", "i n a b g f h"],
    ["void f() { for (int i = 0, 2) f(); ‸ }", "f"],
    ["void f() { for (int i = 0, 2) f(1 + ‸ }", "i f"],
    ["void f() { for (int i = 0, ‸) f(); }", "f"],
    ["void f() { int a; int b = ‸; int c; }", "a f"],
    ["void f(int count) {\n  cou‸\n  return;\n}", "count f"],
    ["void f(int a) {\n  if (a > ‸\n}\nvoid g(int b) {}", "a f g"],
    ["void f(int a) {\n  f(1);\n  ‸\nvoid g(int b) {}", "a f g"],
    ["void f(int a) {\n  while (true) { ‸", "a f"],
    ["void f(int a) {}\n‸", "f"],
    ["#define A 1\n#define B 1\n#undef B\nint x = ‸;\n#define C 1", "A"],
    ["#if 0\n#define A 1\nint a;\n#endif\nint x = ‸;", ""],
    ["int g;\n#define F(x) x + ‸", "x g F"],
    [{ "a.h": "#define A 1\nextern int e;", "main.cvc": '#include "a.h"\n#include "no.h"\nvoid f() { ‸' }, "e f A"],
    ["int a; int b = ‸; /* to do", "a"],
    ["int a; /* // */ int b = /* */ ‸", "a"],
  ])("%j", async (files, names) => {
    const items = await (await editing(files)).ask("completion");
    const sorted = items.toSorted((a, b) => a.sortText.localeCompare(b.sortText));
    expect(sorted.flatMap(({ label, kind }) => (kind === 14 ? [] : label)).join(" ")).toBe(names);
    expect(items).toContainEqual(expect.objectContaining({ label: "while" }));
  });

  test.each(["int a; // ‸", "int a; /* x\n ‸ */", "int a; /* ‸", "int a; int b‸", "int a = 1‸", 'int a;\n#include "‸'])(
    "offers nothing in %j",
    async (text) => expect(await (await editing(text)).ask("completion")).toEqual([]),
  );

  test("offers directives behind a #", async () => {
    expect((await (await editing("#inc‸")).ask("completion"))[0].label).toBe("include");
  });
});
