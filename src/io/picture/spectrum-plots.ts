import { modulus, polar } from '../../math/complex.js';
import type { Spectrum } from '../../spectrum/spectrum.js';
import { formatValue } from './axes.js';
import { drawChart, type Chart, type Series } from './chart.js';
import { Lettering } from './lettering.js';
import { EXACT, SOLVED, type Curve } from './line-plot.js';
import type { Colour, Raster } from './raster.js';

const OTHER_MODES: Colour = [160, 166, 176];
const WAVENUMBER = 'wavenumber × cell width / π';

function chartsOf({ modes, waves }: Spectrum): Record<string, Chart> {
  const ofWaves = (key: 'phaseSpeed' | 'amplification'): Curve => [
    [0, 1],
    ...waves.map((wave): Curve[number] => [wave.wavenumber / Math.PI, wave[key]]),
  ];
  const exact: Series = { label: 'exact', colour: EXACT, points: ofWaves('phaseSpeed').map(([x]) => [x, 1]) };
  const circle = Array.from({ length: 361 }, (_, degrees) => polar(1, (degrees * Math.PI) / 180));
  const all = modes.flatMap(({ eigenvalues }) => eigenvalues);
  const moduli = modes.flatMap(({ wavenumber, eigenvalues }) =>
    eigenvalues.map((z): Curve[number] => [wavenumber / Math.PI, modulus(z)]),
  );
  return {
    eigenvalues: {
      quantity: 'imaginary part',
      against: 'real part',
      isSquare: true,
      series: [
        { label: 'unit circle', colour: EXACT, points: circle.map(({ re, im }) => [re, im]) },
        {
          label: 'eigenvalues',
          colour: SOLVED,
          isDotted: true,
          points: all.flatMap(({ re, im }): Curve => [
            [re, im],
            [re, -im],
          ]),
        },
      ],
    },
    dispersion: {
      quantity: 'phase speed / true speed',
      against: WAVENUMBER,
      series: [exact, { label: 'physical wave', colour: SOLVED, points: ofWaves('phaseSpeed') }],
    },
    dissipation: {
      quantity: 'amplification per step',
      against: WAVENUMBER,
      series: [
        exact,
        { label: 'all eigenvalues', colour: OTHER_MODES, isDotted: true, points: moduli },
        { label: 'physical wave', colour: SOLVED, points: ofWaves('amplification') },
      ],
    },
  };
}

/** The pictures of a spectrum, by name: eigenvalues, dispersion and dissipation. */
export async function drawSpectrum(found: Spectrum, scheme: string): Promise<Record<string, Raster>> {
  const lettering = await Lettering.load();
  const title = `${scheme}, CFL ${formatValue(found.cfl, 4)}`;
  return Object.fromEntries(
    Object.entries(chartsOf(found)).map(([name, chart]) => [name, drawChart(chart, title, lettering)]),
  );
}
