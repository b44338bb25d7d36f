import { forEachCell } from '../run/cells.js';
import type { Simulation } from '../run/simulation.js';

const ROWS_PER_CHUNK = 20_000;

function quote(text: string): string {
  // A spreadsheet would run text that starts like a formula.
  const inert = /^[=+\-@\t\r]/.test(text) && !Number.isFinite(Number(text)) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One line. Numbers keep every digit, and text stays text. */
export function csvRow(cells: readonly (string | number | undefined)[]): string {
  return `${cells.map((cell) => (typeof cell === 'string' ? quote(cell) : (cell ?? ''))).join(',')}\n`;
}

/** The present cell averages in primitive variables, a row per cell. */
export async function* cellsCsv(simulation: Simulation): AsyncIterable<Uint8Array> {
  const { equation, mesh } = simulation.checked.problem;
  const { size } = equation;
  const isLine = mesh.kind === 'line';
  const encoder = new TextEncoder();
  yield encoder.encode(csvRow([...(isLine ? ['x'] : ['x', 'y']), 'area', ...equation.primitives]));
  for await (const piece of simulation.pieces()) {
    const chunks: Uint8Array[] = [];
    const rows: string[] = [];
    forEachCell(piece, (cell, x, y, area) => {
      let row = isLine ? `${x},${area}` : `${x},${y},${area}`;
      for (let k = 0; k < size; k++) row += `,${piece.averages[cell * size + k]}`;
      if (rows.push(`${row}\n`) === ROWS_PER_CHUNK) chunks.push(encoder.encode(rows.splice(0).join('')));
    });
    yield* [...chunks, encoder.encode(rows.join(''))];
  }
}
