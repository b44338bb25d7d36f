import { expect, it } from 'vitest';
import { builtInCase, Simulation } from '../../../../src/index.js';
import { caseOf } from '../../../support.js';

const mesh = (type, more = {}) => ({ mesh: { type, x: [0, 1], y: [0, 1], cells: [4, 4], ...more } });
const SQUARES = mesh('polygons', { shape: 'quadrilateral' });
const STRETCHED = mesh('polygons', { shape: 'quadrilateral', y: [0, 0.1] });
const GAS = { equation: 'euler', initial: { rho: 1, p: 1 }, boundaries: 'wall', time: { end: 1 } };
const PLASMA = { ...GAS, equation: 'mhd', initial: { rho: 1, p: 1, Bx: 1 } };
const SCALAR = { ...GAS, equation: { type: 'advection', velocity: [1, 0] }, initial: { q: 1 }, boundaries: 'periodic' };
const JACOBIAN = { scheme: { splitting: 'jacobian' } };
const lake = (ratio, type = 'triangles') => ({
  ...GAS,
  ...mesh(type),
  equation: { type: 'shallow-water', bathymetry: `x < 0.4 ? 0 : ${ratio - 1}` },
  initial: { h: `x < 0.4 ? ${ratio} : 1` },
});

it.for([
  [/10 times as long as wide/, { ...GAS, ...STRETCHED }],
  [/corner of walls that the magnetic field crosses/, { ...PLASMA, ...mesh('triangles', { y: [0, 0.1] }) }],
  [/jacobian .* on polygons/, { ...GAS, ...mesh('polygons'), ...JACOBIAN }],
  [/jacobian .* at a wall/, { ...GAS, ...mesh('triangles'), ...JACOBIAN }],
  [/rows of quadrilaterals/, { ...SCALAR, ...SQUARES }],
  [/factor of 40 within/, lake(40)],
  [/factor of 4 within .* with blend/, { ...lake(4), scheme: { limiter: 'blend' } }],
  [/does not balance a bed/, { ...lake(2, 'cartesian'), scheme: 'finite-volume' }],
])('a case is warned of: %s', ([warning, values]) => {
  expect(caseOf(values).warnings).toEqual([expect.stringMatching(warning)]);
});

it.for([
  ['a field in round corners', { ...PLASMA, ...mesh('triangles') }],
  ['squares', { ...GAS, ...SQUARES }],
  ['stretched cells without walls', { ...GAS, ...STRETCHED, boundaries: 'periodic' }],
  ['stretched triangles', { ...GAS, ...mesh('triangles', { y: [0, 0.1] }) }],
  ['upwind matrices on periodic triangles', { ...GAS, ...mesh('triangles'), ...JACOBIAN, boundaries: 'periodic' }],
  ['a scalar on hexagons', { ...SCALAR, ...mesh('polygons') }],
  ['a low step', lake(4)],
])('there is no warning for %s', ([, values]) => {
  expect(caseOf(values).warnings).toEqual([]);
});

it('a steady acoustic vortex on polygons does not change once its sound has gone', async () => {
  const simulation = await Simulation.create(builtInCase('polygon-acoustic-vortex', { 'mesh.cells': [8, 9] }));
  const speedAt = async (time) => {
    await simulation.advance(time);
    return (await simulation.diagnostics()).max.u;
  };
  expect((await speedAt(10)) / (await speedAt(30))).toBeCloseTo(1, 2);
});
