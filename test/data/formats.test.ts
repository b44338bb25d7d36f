import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { on } from '../support.js';
import { caseWith, EXTENT, largestGap, plane, sampleFile } from './support.js';

const STILL = {
  equation: { type: 'advection', velocity: [0, 0] },
  mesh: { type: 'cartesian', ...EXTENT, cells: [5, 3] },
  initial: { q: 'a' },
  boundaries: 'outflow',
  time: { end: 1, step: 0.25 },
};
const rows = (value) => range(23.5, 20, -1).map((y) => range(10.5, 16).map((x) => value(x, y)));
const asciiGrid = (value) =>
  `ncols 6\nnrows 4\nxllcorner 10\nyllcorner 20\ncellsize 1\n${rows(value).join('\n').replaceAll(',', ' ')}\n`;
const POINTS = [
  [10, 20],
  [16, 20],
  [10, 24],
  [16, 24],
  [11.25, 22.5],
  [14.5, 21],
  [13, 23.75],
];
const FILES = {
  'plane.asc': asciiGrid(plane),
  'centres.asc': asciiGrid(plane).replace('xllcorner 10\nyllcorner 20', 'XLLCENTER 10,5\r\nYLLCENTER 20,5'),
  'grid.csv': `y,x,depth (m)\n${rows((x, y) => `${y},${x},${plane(x, y)}`)
    .flat()
    .join('\n')}`,
  'scattered.csv': POINTS.map(([x, y]) => `${x} ${y} ${plane(x, y)}`).join('\n'),
  'tide.csv': 'time,level\n0,1\n0.5,2.5\n2,1\n',
  'rough.asc': asciiGrid((x, y) => 2 + Math.sin(7 * x * y)),
};
const dataOf = (file) => ({ a: file.endsWith('.npy') ? { file, ...EXTENT } : file });

test.each([
  ...['big-endian-f4', 'half', 'fortran-i2', 'version-3'].map((name) => `${name}.npy`),
  ...['lzw-i2', 'tiled', 'pixel-is-point', 'scaled', 'south-up'].map((name) => `${name}.tif`),
  'plane.asc',
  'centres.asc',
  'grid.csv',
  'scattered.csv',
])('a linear field comes back from %s, the right way up', async (file) => {
  const { cells } = await solve(caseWith({ ...STILL, data: dataOf(file) }, FILES));
  expect(largestGap(cells.q, (k) => plane(cells.x[k], cells.y[k]))).toBeLessThan(1e-12);
});

test.each(['conservative', 'nearest'])('%s interpolation keeps the value of every cell', async (interpolation) => {
  const data = { a: { file: 'rough.asc', interpolation } };
  const { cells } = await solve(caseWith({ ...STILL, data }, FILES, { 'mesh.cells': [6, 4] }));
  expect(largestGap(cells.q, (k) => 2 + Math.sin(7 * cells.x[k] * cells.y[k]))).toBeLessThan(1e-12);
});

test('the GPU reads grids, scattered points and tables as the reference does', async () => {
  const data = {
    a: 'rough.asc',
    b: { file: 'rough.asc', interpolation: 'conservative' },
    c: 'scattered.csv',
    tide: 'tide.csv',
  };
  const values = {
    ...STILL,
    data,
    equation: { type: 'advection', velocity: [1, 0], source: ['a*tide(t) + b(x, 44 - y) + c'] },
    mesh: { ...STILL.mesh, cells: [15, 9] },
    scheme: { type: 'finite-volume', order: 1 },
    boundaries: { left: { type: 'inflow', q: 'tide(t + (y - 20)/4)' }, default: 'outflow' },
    time: { end: 1, step: 0.1 },
  };
  const checked = caseWith(values, FILES);
  const [reference, { cells }] = [await solve(checked), await solve(checked, await on('gpu'))];
  expect(largestGap(cells.q, (k) => reference.cells.q[k])).toBeLessThan(1e-4);
});

describe('a table', () => {
  const ofTable = (text, keys = {}) =>
    caseWith(
      { ...STILL, data: { tide: { file: 't.csv', ...keys } }, initial: { q: 'tide((x - 10)/3)' } },
      { 't.csv': text },
    );
  const valuesOf = ({ problem }) =>
    [10, 10.75, 11.5, 16].map((x) => {
      const out = new Float64Array(1);
      problem.initial(out, 0, x, 22);
      return out[0];
    });

  test.each([
    FILES['tide.csv'],
    '\ufeffGauge 7, harbour\r\n\r\nZeit;Pegel\r\ns;m\r\n0;1\r\n;\r\n0,5;2,5\r\n2;1\r\n',
    '# t h\n2 1\n5e-1   2.5\n0\t1',
    ',"level, m","Time [s]",\n0,1,0,\n1,"2.5",0.5,\n2,1,2,\n',
  ])('is read from %j', (text) => expect(valuesOf(ofTable(text))).toEqual([1, 1.75, 2.5, 1]));

  test('gives the column that is named', () => {
    const text = 'time,place,a,b\n0,quay,9,1\n0.5,quay,9,2.5\n2,quay,9,1';
    expect(valuesOf(ofTable(text, { column: 'b' }))).toEqual([1, 1.75, 2.5, 1]);
    expect(() => ofTable(text)).toThrow('Name one as column. Choices: a, b.');
  });

  test.each([
    ['t,h\n#DIV/0!,1\n0,1\n2,1', 'line 2 has "#DIV/0!", which is no number'],
    ['x,y,h\n0,0,\n1,2,\n2,0,', 'none of its points has a value'],
    ['t,h\n0,one\n2,1', 'line 2 has "one", which is no number'],
    ['t,h\n0,1\n1,\n2,1', 'line 3 lacks a number'],
    ['t,h\n0,1\n0,5,2,5\n2,1', 'Decimals take a point'],
    ['t\th\n0\t1,250\n2\t1', 'may mark decimals or thousands'],
    ['t;h\n0;1.250\n2;1,5', 'it has both "1,5" in line 3 and "1.250" in line 2'],
    ['t,h\n2024-05-01 10:00,1\n2024-05-01 11:00,2', 'not as a date'],
    ['t,h\n0,1\n0,2\n2,1', 'lines 2 and 3 give different values at 0'],
    ['t,h\n0,1\n1,1', 'initial.q: tide has no data at x = 13.6, y = 20. It reaches from 0 to 1.'],
  ])('is refused as %j', (text, message) => expect(() => ofTable(text)).toThrow(message));
});

describe('bad data', () => {
  const holed = asciiGrid((x, y) => (x === 12.5 && y === 21.5 ? -9999 : 1));
  const files = {
    ...FILES,
    'holed.asc': holed,
    'short.asc': FILES['plane.asc'].slice(0, -3),
    'huge.asc': FILES['plane.asc'].replace('ncols 6', 'ncols 6e7'),
    'short.npy': sampleFile('half.npy').subarray(0, -2),
    'short.tif': sampleFile('lzw-i2.tif').subarray(0, -8),
  };
  const check = (file, overrides) => caseWith({ ...STILL, data: dataOf(file) }, files, overrides);

  test.each([
    ['pickled.npy', 'data.a: pickled.npy: it holds pickled Python objects'],
    ['short.npy', 'needs 48 bytes, and it has 46'],
    ['short.asc', 'which is 24 values, and it has 23'],
    ['huge.asc', 'and the limit is 33554432'],
    ['short.tif', 'it ends early'],
    ['big-endian-predictor.tif', 'it is big-endian and has a predictor'],
    ['two-bands.tif', 'Choose one as band'],
    ['hole.tif', 'The file marks that place as having none'],
    ['tide.csv', 'a is a table'],
  ])('%s is refused', (file, message) => expect(() => check(file)).toThrow(message));

  test('must cover the domain, and the time', () => {
    expect(() => check('plane.asc', { 'mesh.x': [10, 17] })).toThrow(
      'a has no data at x = 17, y = 20. It reaches in x from 10 to 16',
    );
    const inflow = { 'initial.q': 0, boundaries: { left: { type: 'inflow', q: 'a(t)' }, default: 'outflow' } };
    expect(() => check('tide.csv', { ...inflow, 'time.end': 2 })).not.toThrow();
    expect(() => check('tide.csv', { ...inflow, 'time.end': 4 })).toThrow(
      /boundaries.left.q: a has no data at t = 2.0/,
    );
  });

  test.each(['cartesian', 'triangles'])('may have no hole between the nodes of %s cells', (type) => {
    const overrides = { 'mesh.type': type, 'mesh.cells': [2, 1] };
    expect(() => check('holed.asc', overrides)).toThrow('a has no data at x = 12.5, y = 21.5');
  });

  test('may have holes in obstacles, and in branches that are not taken', () => {
    const obstacle = { 'mesh.cells': [6, 4], 'mesh.obstacles': ['hypot(x - 12.5, y - 21.5) < 0.1'] };
    expect(() => check('holed.asc', obstacle)).not.toThrow();
    expect(() => check('holed.asc', { 'initial.q': 'x > 13 ? a : 0' })).not.toThrow();
  });

  test('may not share a name with another file', () => {
    const data = { a: 'one/f.asc', b: 'two/f.asc' };
    const both = { 'one/f.asc': FILES['plane.asc'], 'two/f.asc': FILES['rough.asc'] };
    expect(() => caseWith({ ...STILL, data }, both)).toThrow('have the same name');
  });
});

describe('an obstacle by formula', () => {
  const flow = { ...STILL, equation: 'euler', initial: { rho: 1, u: 1, p: 1 }, boundaries: 'wall', time: { end: 0.3 } };

  test.each(['cartesian', 'triangles'])('is the box of the same cells, on %s cells', async (type) => {
    const run = (obstacle) =>
      solve(
        caseWith(
          { ...flow, data: { a: 'plane.asc' }, mesh: { type, ...EXTENT, cells: [6, 4], obstacles: [obstacle] } },
          FILES,
        ),
      );
    expect((await run('abs(x - 13) < dx and a < 2*x - 22')).cells).toEqual(
      (await run({ x: [12, 14], y: [20, 22] })).cells,
    );
  });

  test.each([
    ['x < 0', 'covers the centre of no cell'],
    ['x > 0', 'cover every cell'],
    ['x < 11 + t', 'cannot move'],
    ['x - 13', 'Give a condition'],
    [{ x: [10, 16], z: [0, 1] }, 'obstacles[0].z: unknown key'],
  ])('is refused as %j', (obstacle, message) => {
    expect(() => caseWith(flow, {}, { 'mesh.obstacles': [obstacle] })).toThrow(message);
  });
});
