import { range } from 'd3-array';
import { complex, minus, over, plus, scaled, times, type Complex } from '../../math/complex.js';
import { findRoot } from '../../math/roots.js';
import { onGrid, valueAt } from '../grid-checks.js';
import { atMost, finding, near, type Check } from '../method.js';

/** The built-in viscous and resistive flows that have no exact solution. */

/**
 * The growth rate of the wave number k in the layer u = tanh y at a Mach number, by the compressible Rayleigh equation
 * (Blumen 1970). For s = p′/p it is s′ = k²(1 − M²(u − c)²) + 2u′s/(u − c) − s², and by symmetry s(0) is imaginary.
 */
function shearLayerGrowth(k: number, mach: number): number {
  const [far, steps] = [10, 2000];
  const h = far / steps;
  const realPartInTheMiddle = (growth: number): number => {
    const slope = (y: number, s: Complex): Complex => {
      const lag = complex(Math.tanh(y), -growth / k);
      const stiffness = scaled(minus(complex(1), scaled(times(lag, lag), mach ** 2)), k * k);
      return minus(plus(stiffness, over(scaled(s, 2 / Math.cosh(y) ** 2), lag)), times(s, s));
    };
    let s = complex(k);
    for (const y of range(steps).map((n) => n * h - far))
      s = plus(s, scaled(slope(y + h / 2, plus(s, scaled(slope(y, s), h / 2))), h));
    return s.re;
  };
  return findRoot(realPartInTheMiddle, 0.05, 0.25);
}

const shearLayers: Check = {
  name: 'Kelvin-Helmholtz with dye: linear growth',
  fullOnly: true,
  async run({ solve }) {
    const [early, late, thickness] = [1.2, 1.8, 0.05];
    const overrides = { 'define.kick': 1e-4, 'time.end': late, 'output.probes': { layer: [0.25, 0.5] } };
    const { probes, summary } = await solve('kelvin-helmholtz-dye', onGrid(16, 96, overrides), 'gpu');
    const from = probes!.time.findIndex((time) => time >= early);
    const rate = Math.log(probes!.layer_v.at(-1)! / probes!.layer_v[from]) / (late - probes!.time[from]);
    const expected = shearLayerGrowth(2 * Math.PI * thickness, Math.sqrt(0.06)) / thickness;
    return [
      finding('growth rate', rate, near(Number(expected.toPrecision(4)), 0.05), 'exact solution'),
      finding('dye beyond [0, 1]', Math.max(-summary.min.dye, summary.max.dye - 1, 0), atMost(1e-5), 'exact solution'),
    ];
  },
};

const SHEET = { resistivity: 0.02, length: 12.8, intervals: 12, gap: 1e-3 };

/** By Faraday's law the flux between the X and the O of a sheet grows by the difference of η·J at the two. */
const reconnection: Check = {
  name: "Harris sheet: Faraday's law",
  fullOnly: true,
  async run({ solve }) {
    const { resistivity, length, intervals, gap } = SHEET;
    const line = range(intervals + 1).map((n) => [`at${n}`, [(n * length) / intervals, 0]]);
    const beside = { xUp: [0, gap], xIn: [gap, 0], oUp: [length, gap], oIn: [length - gap, 0] };
    const overrides = { 'time.end': 12, 'output.probes': { ...Object.fromEntries(line), ...beside } };
    const { probes, summary } = await solve('harris-sheet', onGrid(16, 96, overrides), 'gpu');
    const series = probes!;
    const weightOf = (n: number): number => ((n % intervals === 0 ? 1 : n % 2 ? 4 : 2) * length) / (3 * intervals);
    const flux = (row: number): number =>
      range(intervals + 1).reduce((sum, n) => sum + weightOf(n) * series[`at${n}_By`][row], 0);
    const drive = (row: number): number =>
      (resistivity * (series.xUp_Bx[row] - series.xIn_By[row] - series.oUp_Bx[row] - series.oIn_By[row])) / gap;
    const last = series.time.length - 1;
    const expected = range(last).reduce(
      (sum, row) => sum + 0.5 * (drive(row) + drive(row + 1)) * (series.time[row + 1] - series.time[row]),
      0,
    );
    return [
      finding(
        'reconnected flux over the integral of η·J',
        (flux(last) - flux(0)) / expected,
        near(1, 0.05),
        'exact solution',
      ),
      finding('drift of the energy', summary.drift.E, atMost(1e-5), 'exact solution'),
    ];
  },
};

/** The places at t = 1 are our own on this grid, which is too coarse for the vortices. */
const shockTube: Check = {
  name: 'viscous shock tube',
  fullOnly: true,
  async run({ solve }) {
    const { cells, summary } = await solve('viscous-shock-tube', onGrid(128, 64), 'gpu');
    const rowAt = (y: number): number[] => {
      const height = valueAt(cells, 'y', 0, y);
      return range(cells.x.length).filter((cell) => cells.y[cell] === height);
    };
    const front = (y: number, level: number): number => cells.x[rowAt(y).find((cell) => cells.rho[cell] > level)!];
    const densest = rowAt(0).reduce((best, cell) => (cells.rho[cell] > cells.rho[best] ? cell : best));
    return [
      finding('x of the foot of the shock', front(0, 45), near(0.46, 0.03), 'regression'),
      finding('x of the triple point', front(0.14, 70), near(0.58, 0.03), 'regression'),
      finding('x of the densest gas on the wall', cells.x[densest], near(0.86, 0.03), 'regression'),
      finding('drift of the energy', summary.drift.E, atMost(1e-5), 'exact solution'),
    ];
  },
};

export const viscousFlowChecks: readonly Check[] = [shearLayers, reconnection, shockTube];
