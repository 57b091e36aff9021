/** `civicc --lsp`: speaks the Language Server Protocol on standard input and output. */

import { fileURLToPath } from "node:url";
import { createConnection, DiagnosticSeverity, TextDocumentSyncKind, TextDocuments } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { type CodeOptions, compileFile } from "../compile.js";

/** Never returns: the process ends when the editor says so, or goes away. */
export function serve(options: CodeOptions): Promise<never> {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  connection.onInitialize(() => ({ capabilities: { textDocumentSync: TextDocumentSyncKind.Incremental } }));
  documents.onDidChangeContent(({ document }) => {
    const name = fileURLToPath(document.uri);
    const diagnostics = compileFile(name, document.getText(), options, { stopAfter: "typecheck" })
      .diagnostics.filter(({ file }) => file === name)
      .map(({ severity, message, line, column, endLine = line, endColumn = column }) => ({
        severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
        message,
        range: {
          start: { line: line - 1, character: column - 1 },
          end: { line: endLine - 1, character: endColumn - 1 },
        },
      }));
    void connection.sendDiagnostics({ uri: document.uri, diagnostics });
  });
  documents.listen(connection);
  connection.listen();
  return new Promise(() => {});
}
