/** The compiler's diagnostics and fixes, in the protocol's terms. */

import { basename } from "node:path";
import * as lsp from "vscode-languageserver";
import type { Annotation, Diagnostic, Edit, Fix, Location } from "../source/diagnostics.js";
import { isEditable, toPosition } from "./files.js";
import { isHeader, type Project } from "./project.js";

/** A diagnostic, at one of the places where it is shown. */
export interface Problem {
  readonly uri: string;
  readonly diagnostic: lsp.Diagnostic;
  readonly fixes: readonly Fix[];
}

/** Those of an open file, and of the files that it includes. */
export function problemsOf(project: Project, uri: string): Problem[] {
  const root = project.rootOf(uri);
  const uriOf = ({ file }: Location): string => project.files.uriOf(isEditable(file) ? file : root);
  return project.check(root).flatMap((found): Problem[] => {
    if (isHeader(root) && isOnlyForPrograms(found)) return [];
    const { includedFrom = [], fixes = [], file, severity } = found;
    const outermost = [...includedFrom, found].findIndex((place) => uriOf(place) === uri);
    if (outermost < 0) return [];
    const diagnostic = convert(project, found);
    const atIncludes = (severity === "error" ? includedFrom.slice(outermost) : []).map((include) => ({
      uri: uriOf(include),
      diagnostic: {
        ...diagnostic,
        range: rangeOfInclude(project, include),
        message: `in ${basename(file)}:${found.line}: ${diagnostic.message}`,
        relatedInformation: [related(project, found), ...(diagnostic.relatedInformation ?? [])],
      },
      fixes,
    }));
    if (isEditable(file)) return [{ uri: uriOf(found), diagnostic, fixes }, ...atIncludes];
    const atTop = { ...diagnostic, range: lsp.Range.create(0, 0, 0, 0), message: `in ${file}: ${diagnostic.message}` };
    return atIncludes.length > 0 ? atIncludes : [{ uri: uriOf(found), diagnostic: atTop, fixes }];
  });
}

/** The fixes of the problems on these lines. */
export function quickFixes(project: Project, uri: string, { start, end }: lsp.Range): lsp.CodeAction[] {
  return problemsOf(project, uri).flatMap(({ uri: shownIn, diagnostic, fixes }) => {
    if (shownIn !== uri || diagnostic.range.end.line < start.line || diagnostic.range.start.line > end.line) return [];
    return fixes
      .filter(({ edits }) => edits.every(({ file }) => isEditable(file)))
      .map(({ title, edits }, index) => ({
        title,
        kind: lsp.CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        isPreferred: index === 0,
        edit: workspaceEdit(edits.map((edit) => toEdit(project, edit))),
      }));
  });
}

export function workspaceEdit(edits: readonly (lsp.Location & lsp.TextEdit)[]): lsp.WorkspaceEdit {
  const changes: Record<string, lsp.TextEdit[]> = {};
  for (const { uri, range, newText } of edits) {
    changes[uri] ??= [];
    changes[uri].push({ range, newText });
  }
  return { changes };
}

function toEdit({ files }: Project, edit: Edit): lsp.Location & lsp.TextEdit {
  const uri = files.uriOf(edit.file);
  const hasCrLf = files.document(uri)?.getText().includes("\r\n");
  return { uri, range: rangeOf(edit), newText: hasCrLf ? edit.text.replaceAll("\n", "\r\n") : edit.text };
}

/** A header that nothing includes yet may hold only macros, and leaves it to others to use what it declares. */
function isOnlyForPrograms({ severity, message }: Diagnostic): boolean {
  return severity === "warning" || message.startsWith("the file is empty");
}

function convert(project: Project, found: Diagnostic): lsp.Diagnostic {
  const { severity, message, hint, notes } = found;
  return {
    range: rangeOf(found),
    severity: severity === "error" ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    source: "civicc",
    message: hint ? `${message}\nhint: ${hint}` : message,
    relatedInformation: notes?.filter(({ file }) => file !== "<command line>").map((note) => related(project, note)),
  };
}

function related({ files }: Project, note: Annotation): lsp.DiagnosticRelatedInformation {
  return { location: { uri: files.uriOf(note.file), range: rangeOf(note) }, message: note.message };
}

function rangeOf({ line, column, endLine = line, endColumn = column }: Omit<Annotation, "message">): lsp.Range {
  return { start: toPosition({ line, column }), end: toPosition({ line: endLine, column: endColumn }) };
}

/** A diagnostic has only the start of the included file's name. */
function rangeOfInclude(project: Project, include: Location): lsp.Range {
  const rest = project
    .source(include.file)
    .lineText(include.line)
    .slice(include.column - 1);
  const [name] = /^("[^"]*"|<[^>]*>|\w*)/.exec(rest) ?? [""];
  return rangeOf({ ...include, endColumn: include.column + name.length });
}
