/**
 * `civicc --lsp`: speaks the Language Server Protocol on standard input and output.
 *
 * Diagnostics are the compiler's own (problems.ts). Everything else asks what a name stands for, which has to be known
 * in text that does not compile: reading.ts, skim.ts and unit.ts work that out, for the files that project.ts gives.
 */

import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import manifest from "../../package.json" with { type: "json" };
import type { CodeOptions } from "../compile.js";
import type { Span } from "../source/file.js";
import { completions } from "./completion.js";
import { hover, outline } from "./describe.js";
import { isUri, nameOf, rangeOf } from "./files.js";
import { type Problem, problemsOf, quickFixes, workspaceEdit } from "./problems.js";
import { type Cursor, mentionsAt, Project } from "./project.js";
import { declarations, definitions, references } from "./references.js";
import { checkNewName, renamed } from "./rename.js";

/** In milliseconds: long enough to take a burst of edits as one, and too short to notice. */
const quietBeforeCheck = 10;

const capabilities: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
  hoverProvider: true,
  declarationProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  completionProvider: {},
};

/** Never returns: the process ends when the editor says so, or goes away. */
export function serve(options: CodeOptions): Promise<never> {
  const connection = lsp.createConnection(process.stdin, process.stdout);
  const project = new Project(options);
  let client: lsp.ClientCapabilities = {};
  connection.onInitialize(({ capabilities: offered, workspaceFolders, rootUri }) => {
    client = offered ?? {};
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    project.folders = uris.map(nameOf).filter((name) => !isUri(name));
    return { capabilities, serverInfo: { name: "civicc", version: manifest.version } };
  });
  connection.onInitialized(() => {
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = [{ globPattern: "**/*.{cvc,h}" }];
    // Without it, a header that another program changed is seen at the next edit.
    connection.client.register(lsp.DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
  });
  followDocuments(connection, project);
  answerRequests(connection, project, () => client.textDocument ?? {});
  connection.listen();
  return new Promise(() => {});
}

/** Publishes diagnostics after every change. */
function followDocuments(connection: lsp.Connection, project: Project): void {
  const documents = new lsp.TextDocuments(TextDocument);
  /** What the editor shows for each file, as JSON. */
  const shown = new Map<string, string>();
  /** The editor hears about each version of a file, also if it has the same problems as the last. */
  const edited = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  function publish(): void {
    const problems = project.files.openUris.flatMap((uri) => checkSafely(project, uri));
    for (const uri of new Set([...edited, ...shown.keys(), ...problems.map((problem) => problem.uri)])) {
      const diagnostics = distinct(
        problems.filter((problem) => problem.uri === uri).map(({ diagnostic }) => diagnostic),
      );
      const json = JSON.stringify(diagnostics);
      if (edited.has(uri) || json !== shown.get(uri))
        void connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics });
      if (diagnostics.length > 0) shown.set(uri, json);
      else shown.delete(uri);
    }
    edited.clear();
  }

  function publishSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(publish, quietBeforeCheck);
  }

  function reset(closed?: TextDocument): void {
    project.reset(documents.all().filter((document) => document !== closed));
    publishSoon();
  }

  documents.onDidOpen(() => reset());
  documents.onDidSave(() => reset());
  documents.onDidClose(({ document }) => reset(document));
  connection.onDidChangeWatchedFiles(() => reset());
  documents.onDidChangeContent(({ document }) => {
    edited.add(document.uri);
    publishSoon();
  });
  documents.listen(connection);
}

/** A fault in civicc becomes a diagnostic, and the next edit may well get around it. */
function checkSafely(project: Project, uri: string): Problem[] {
  try {
    return problemsOf(project, uri);
  } catch (error) {
    const message = `internal error: ${error instanceof Error ? error.message : error}\nThis is a fault in civicc.`;
    const diagnostic = lsp.Diagnostic.create(lsp.Range.create(0, 0, 0, 0), message, lsp.DiagnosticSeverity.Error);
    return [{ uri, diagnostic, fixes: [] }];
  }
}

/** The library turns whatever a handler throws into an answer with an error. */
function answerRequests(
  connection: lsp.Connection,
  project: Project,
  client: () => lsp.TextDocumentClientCapabilities,
): void {
  const atCursor =
    <Params extends lsp.TextDocumentPositionParams, Result>(answer: (cursor: Cursor, params: Params) => Result) =>
    (params: Params): Result | null => {
      const cursor = project.cursor(params.textDocument.uri, params.position);
      return cursor ? answer(cursor, params) : null;
    };
  const locate = (spans: readonly Span[]): lsp.Location[] =>
    distinct(spans.filter(({ file }) => file.name !== "<command line>").map((span) => project.files.locate(span))).sort(
      (a, b) => compareLocations(a, b),
    );

  connection.onCodeAction(({ textDocument, range, context }) =>
    context?.only?.includes(lsp.CodeActionKind.QuickFix) === false ? [] : quickFixes(project, textDocument.uri, range),
  );
  connection.onHover(atCursor((cursor) => hover(cursor, client().hover?.contentFormat?.[0] ?? "markdown")));
  connection.onDeclaration(atCursor((cursor) => locate(declarations(project, cursor))));
  connection.onDefinition(atCursor((cursor) => locate(definitions(project, cursor))));
  connection.onReferences(
    atCursor((cursor, { context }) => {
      const found = references(project, cursor, ({ isDeclaration }) => isDeclaration);
      const wanted = found.filter(({ isDeclaration }) => context?.includeDeclaration !== false || !isDeclaration);
      return locate(wanted.map(({ token }) => token));
    }),
  );
  connection.onDocumentHighlight(
    atCursor((cursor) => {
      const entities = new Set(mentionsAt(cursor).map(({ entity }) => entity));
      const found = cursor.unit.mentions.filter(
        ({ entity, token }) => entities.has(entity) && token.file === cursor.file,
      );
      return found.map(({ token }) => ({ range: rangeOf(token) }));
    }),
  );
  connection.onPrepareRename(
    atCursor((cursor) => {
      renamed(project, cursor);
      const [{ token }] = mentionsAt(cursor);
      return { range: rangeOf(token), placeholder: token.text };
    }),
  );
  connection.onRenameRequest(
    atCursor((cursor, { newName }) => {
      const found = renamed(project, cursor);
      if (newName !== found[0].token.text) checkNewName(project, found, newName);
      return workspaceEdit(locate(found.map(({ token }) => token)).map((place) => ({ ...place, newText: newName })));
    }),
  );
  connection.onDocumentSymbol(({ textDocument: { uri } }) => {
    const cursor = project.cursor(uri, { line: 0, character: 0 });
    return cursor && outline(cursor);
  });
  connection.onCompletion(atCursor(completions));
}

function compareLocations(a: lsp.Location, b: lsp.Location): number {
  if (a.uri !== b.uri) return a.uri < b.uri ? -1 : 1;
  return a.range.start.line - b.range.start.line || a.range.start.character - b.range.start.character;
}

/** Two files that include one header both find what is in it. */
function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
