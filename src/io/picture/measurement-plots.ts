import { extent, zip } from 'd3-array';
import type { SeriesName } from '../../run/measurements/measurements.js';
import type { Table } from '../../run/measurements/table.js';
import type { Simulation } from '../../run/simulation.js';
import type { History } from '../history.js';
import type { Curve } from './line-plot.js';
import { drawPanels, type Panel } from './panels.js';
import { titleOf } from './picture.js';
import type { Raster } from './raster.js';

const curveOf = (table: Pick<Table, 'column'>, against: string, name: string): Curve =>
  zip(table.column(against), table.column(name)) as Curve;

/** A panel for each quantity, with a curve for each probe or boundary. */
export function drawSeries({ checked, measurements }: Simulation, name: SeriesName): Promise<Raster> {
  const table = measurements.series.get(name)!;
  const { owners, quantities } = measurements.contentsOf(name);
  const ofForces = checked.labels.freeStream ? ['cl', 'cd', 'cm', 'massFlow'] : ['fx', 'fy', 'moment', 'massFlow'];
  const panels = (name === 'probes' ? quantities : ofForces).map((quantity) => ({
    quantity,
    curves: owners.map((label) => ({ label, points: curveOf(table, 'time', `${label}_${quantity}`) })),
    leadIn: name === 'forces' && checked.labels.freeStream ? 0.1 : 0,
  }));
  const isClosed = ({ quantity, curves }: Panel): boolean =>
    quantity === 'massFlow' && curves.every(({ points }) => points.every(([, flow]) => !flow));
  return drawPanels(
    titleOf(checked),
    'time',
    panels.filter((panel) => !isClosed(panel)),
  );
}

/** The columns of the history that are named. */
export function drawHistory({ checked }: Simulation, history: History, names: readonly string[]): Promise<Raster> {
  const panels = names.map((quantity) => ({
    quantity,
    curves: [{ label: '', points: curveOf(history, 'time', quantity) }],
    isLogarithmic: quantity === 'residual',
  }));
  return drawPanels(titleOf(checked), 'time', panels);
}

/** The pressure on a boundary, and any shear, against x, or against y if it is much taller than wide. */
export function drawSurface({ checked }: Simulation, name: string, table: Table): Promise<Raster> {
  const [width, height] = ['x', 'y'].map((axis) => extent(table.column(axis)) as number[]).map(([a, b]) => b - a);
  const against = height > 2 * width ? 'y' : 'x';
  const [pressure, shear] = table.columns.includes('Cp') ? ['Cp', 'Cf'] : ['p', 'shear'];
  const panels = [pressure, ...(checked.problem.equation.diffusion ? [shear] : [])].map((quantity) => ({
    quantity,
    curves: [{ label: name, points: curveOf(table, against, quantity) }],
  }));
  return drawPanels(titleOf(checked), against, panels);
}
