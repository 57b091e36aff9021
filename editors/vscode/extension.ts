/** The VS Code extension: starts `civicc --lsp`, and gives it the CiviC files. */

import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import { type ExtensionContext, languages, type TextDocument, workspace } from "vscode";
import { LanguageClient, type ServerOptions, TransportKind } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    workspace.onDidOpenTextDocument(claimHeader),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("civicc") && restart(context)),
  );
  workspace.textDocuments.forEach(claimHeader);
  await restart(context);
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

async function restart(context: ExtensionContext): Promise<void> {
  await deactivate();
  const settings = workspace.getConfiguration("civicc");
  const command = settings.get<string>("path");
  const args = ["--lsp", ...settings.get<string[]>("arguments", [])];
  const server: ServerOptions = command
    ? { command, args }
    : { module: context.asAbsolutePath("dist/civicc.js"), args, transport: TransportKind.stdio };
  client = new LanguageClient("civicc", "CiviC", server, { documentSelector: [{ language: "civic" }] });
  await client.start();
}

/** Each header is claimed once, so that the user can give it back to C. */
const seenHeaders = new Set<string>();

/** A `.h` file counts as CiviC if there is a `.cvc` file beside it. */
function claimHeader(document: TextDocument): void {
  const { scheme, fsPath } = document.uri;
  if (scheme !== "file" || !fsPath.endsWith(".h") || seenHeaders.has(fsPath)) return;
  seenHeaders.add(fsPath);
  try {
    if (readdirSync(dirname(fsPath)).some((name) => name.endsWith(".cvc")))
      void languages.setTextDocumentLanguage(document, "civic");
  } catch {
    // The folder is gone.
  }
}
