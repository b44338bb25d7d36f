import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { csvRow } from '../../../src/io/csv.js';
import { encodePng } from '../../../src/io/picture/picture.js';
import { drawSpectrum } from '../../../src/io/picture/spectrum-plots.js';
import { modulus } from '../../../src/math/complex.js';
import { cannotWrite, writeWhole } from '../../../src/node/files.js';
import { spectrum, type Spectrum } from '../../../src/spectrum/spectrum.js';
import { caseCommand, caseOf, printWarnings, stemOf, type CaseOptions } from '../options.js';
import { formatNumber, formatTable, printJson } from '../table.js';

const SHOWN_WAVELENGTHS = [32, 16, 8, 4, 2];

function describeRange([from, to]: Spectrum['ranges'][number]): string {
  if (to === null) return from === 0 ? 'of any size' : `above ${from}`;
  return from === 0 ? `up to ${to}` : `from ${from} to ${to}`;
}

function report(found: Spectrum, scheme: string, out: string): string {
  const { ranges, growsWeakly, toleratedGrowth, linearisedAt, cfl, spectralRadius, waves } = found;
  const rows = SHOWN_WAVELENGTHS.flatMap((cells) => {
    const wave = waves.find(({ wavenumber }) => Math.abs(wavenumber * cells - 2 * Math.PI) < 1e-9);
    return wave ? [[cells, wave.phaseSpeed - 1, 1 - wave.amplification]] : [];
  });
  return [
    `${scheme}, unlimited, on a uniform periodic line without sources.`,
    ...(linearisedAt === undefined ? [] : [`Linearised about the initial state at x = ${formatNumber(linearisedAt)}.`]),
    ranges.length > 0
      ? `Stable for CFL numbers ${ranges.map(describeRange).join(', and ')}.`
      : 'Stable for no CFL number.',
    ...(growsWeakly ? [`Some modes grow slowly even there: this lets ${toleratedGrowth} per step pass.`] : []),
    `At CFL ${cfl} the spectral radius is ${Number(spectralRadius.toPrecision(9))}.`,
    formatTable([['cells per wavelength', 'relative speed error', 'loss per step'], ...rows]),
    `The plots and tables are in ${out}.`,
  ].join('\n');
}

async function writeFiles(found: Spectrum, scheme: string, out: string): Promise<void> {
  await mkdir(out, { recursive: true }).catch((error: unknown) => Promise.reject(cannotWrite(out, error)));
  const tables = {
    eigenvalues: [
      ['wavenumber', 're', 'im', 'modulus'],
      ...found.modes.flatMap(({ wavenumber, eigenvalues }) =>
        eigenvalues.map((z) => [wavenumber, z.re, z.im, modulus(z)]),
      ),
    ],
    waves: [
      ['wavenumber', 'phaseSpeed', 'amplification'],
      ...found.waves.map(({ wavenumber, phaseSpeed, amplification }) => [wavenumber, phaseSpeed, amplification]),
    ],
  };
  for (const [name, rows] of Object.entries(tables)) {
    await writeWhole(join(out, `${name}.csv`), [new TextEncoder().encode(rows.map(csvRow).join(''))]);
  }
  for (const [name, raster] of Object.entries(await drawSpectrum(found, scheme))) {
    await writeWhole(join(out, `${name}.png`), [encodePng(raster)]);
  }
}

export function register(program: Command): void {
  caseCommand(
    program,
    'spectrum',
    "show the stable CFL numbers, dispersion and dissipation of a case's scheme on a line",
  )
    .option('--out <dir>', 'the folder for the plots and tables (default: runs/NAME-spectrum)')
    .action(async (name: string, options: CaseOptions & { out?: string }) => {
      const checked = caseOf(name, options);
      printWarnings(checked);
      const found = await spectrum(checked);
      const { type, order } = checked.description.scheme;
      const scheme = `${type} of order ${order} for ${checked.problem.equation.type}`;
      const out = options.out ?? join('runs', `${stemOf(name)}-spectrum`);
      await writeFiles(found, scheme, out);
      if (options.json) printJson(found);
      else console.log(report(found, scheme, out));
    });
}
