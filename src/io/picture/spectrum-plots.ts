import { modulus, polar } from '../../math/complex.js';
import type { Spectrum } from '../../spectrum/spectrum.js';
import { drawAxis, formatValue, MARGIN, type Scale } from './axes.js';
import { INK, Lettering } from './lettering.js';
import { EXACT, scaleOver, SOLVED, toPixels } from './line-plot.js';
import { Raster, type Colour } from './raster.js';

type Curve = [x: number, value: number][];

interface Series {
  readonly label: string;
  readonly colour: Colour;
  readonly points: Curve;
  readonly isDotted?: boolean;
}

interface Chart {
  readonly quantity: string;
  readonly against: string;
  /** Drawn in this order. */
  readonly series: readonly Series[];
  /** With both axes on one scale. */
  readonly isSquare?: boolean;
}

const OTHER_MODES: Colour = [160, 166, 176];
const LEGEND_SPACING = 130;
const WAVENUMBER = 'wavenumber × cell width / π';

function drawChart({ quantity, against, series, isSquare }: Chart, title: string, lettering: Lettering): Raster {
  const panel = { left: MARGIN.left, top: MARGIN.top, width: isSquare ? 640 : 860, height: isSquare ? 640 : 460 };
  const raster = new Raster(panel.left + panel.width + 40, panel.top + panel.height + MARGIN.bottom + 24);
  const scale = (axis: number): Scale =>
    scaleOver(
      series.flatMap(({ points }) => points.flatMap((point) => (isSquare ? point : [point[axis]]))),
      false,
    );
  const [along, up] = [scale(0), scale(1)];
  series.forEach(({ label, colour, points, isDotted }, k) => {
    const pixels = toPixels(points, panel, along, up);
    if (isDotted) for (const [x, y] of pixels) raster.drawDot(x, y, 2, colour);
    else raster.drawLine(pixels, 1.6, colour);
    lettering.write(raster, label, panel.left + panel.width - k * LEGEND_SPACING, panel.top - 14, {
      anchor: 1,
      colour,
    });
  });
  raster.surround(panel, INK);
  drawAxis(raster, lettering, panel, 'bottom', along);
  drawAxis(raster, lettering, panel, 'left', up);
  lettering.write(raster, title, panel.left, 20, { size: 18, mostWidth: panel.width });
  lettering.write(raster, quantity, panel.left, panel.top - 14);
  lettering.write(raster, against, panel.left + panel.width / 2, raster.height - 18, { anchor: 0.5 });
  return raster;
}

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
