/** Figures as Markdown tables. */

import type { Column, Metric } from "./columns.js";
import type { Kernel } from "./kernels.js";

/**
 * A row for each kernel, then the geometric mean of the ratios to each of `references`. The ratios beside
 * the counts are to the first of them.
 */
export function figureTable(
  kernels: readonly Kernel[],
  metric: Metric,
  columns: readonly Column[],
  references: readonly Column[],
): string {
  const count = (column: Column, row: number) => column.figures[row]?.[metric] ?? Number.NaN;
  const ratios = (column: Column, reference: Column) =>
    kernels.map((_, row) => count(column, row) / count(reference, row));

  const cell = (column: Column, row: number) => {
    if (Number.isNaN(count(column, row))) return "failed";
    const text = count(column, row).toLocaleString("en-US");
    return column === references[0] ? text : `${text} (${formatRatio(ratios(column, references[0])[row])})`;
  };

  return markdownTable([
    ["kernel", ...columns.map((column) => column.title)],
    ...kernels.map((kernel, row) => [kernel.name, ...columns.map((column) => cell(column, row))]),
    ...references.map((reference) => [
      `geometric mean, ${reference.title} = 1`,
      ...columns.map((column) => formatRatio(geometricMean(ratios(column, reference)))),
    ]),
  ]);
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function formatRatio(ratio: number): string {
  return Number.isNaN(ratio) ? "n/a" : ratio.toFixed(3);
}

/** The first row is the header. The first column is aligned left and the others right. */
export function markdownTable([header, ...body]: readonly (readonly string[])[]): string {
  const widths = header.map((title, i) => Math.max(3, title.length, ...body.map((row) => row[i].length)));
  const rule = widths.map((width, i) => (i === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  const pad = (cell: string, i: number) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]));
  return [header, rule, ...body].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}
