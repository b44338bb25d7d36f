export type Cell = string | number | undefined;

export function formatNumber(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return `${value}`;
  return Math.abs(value) >= 0.01 && Math.abs(value) < 1e4 ? value.toPrecision(4) : value.toExponential(3);
}

/** Rows as aligned columns. Least widths line up tables that are printed one after another. */
export function formatTable(rows: readonly (readonly Cell[])[], leastWidths: readonly number[] = []): string {
  const texts = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : (cell ?? ''))));
  const width = (column: number): number =>
    Math.max(leastWidths[column] ?? 0, ...texts.map((row) => row[column]?.length ?? 0));
  return texts
    .map((row) =>
      row
        .map((text, column) => text.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}
