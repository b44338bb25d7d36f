import { modulus } from '../../math/complex.js';
import { eigenvalues } from '../../math/eigenvalues.js';
import { multiply, tabulate, transpose, type Matrix } from '../../math/matrix.js';
import { applyStencil, DERIVATIVES, type Stencil } from '../../schemes/line-only/implicit/stencil.js';
import {
  centralProduct,
  DIAGONAL_NORM,
  upwindProduct,
  type InnerProduct,
} from '../../schemes/line-only/summation-by-parts/norms.js';
import { largestSize, spectrumOf, start } from '../line-runs.js';
import { atMost, finding, near, type CheckContext, type Finding, type Method } from '../method.js';

const ROUNDING = 1e-13;

const unitVectors = (count: number): Float64Array[] =>
  Array.from({ length: count }, (_, k) => new Float64Array(count).fill(1, k, k + 1));

/** The matrices of the very functions that the solver calls. */
function operatorMatrix(stencil: Stencil, count: number): Matrix {
  return transpose(
    unitVectors(count).map((unit) => {
      const column = new Float64Array(count);
      applyStencil(column, stencil, unit, count, 1);
      return [...column];
    }),
  );
}

function normMatrix(product: InnerProduct, count: number): Matrix {
  const units = unitVectors(count);
  return tabulate(count, count, (row, column) => product(units[row], units[column], count));
}

const sum = (a: Matrix, b: Matrix, factor = 1): Matrix =>
  tabulate(a.length, a.length, (i, j) => a[i][j] + factor * b[i][j]);

/** The largest entry of M·D + D̃ᵀ·M. */
const defect = (norm: Matrix, operator: Matrix, dual: Matrix): number =>
  largestSize(sum(multiply(norm, operator), multiply(transpose(dual), norm)).flat());

/** From AᵀA, since the zero eigenvalue of the operator itself may be defective. */
const kernelDimension = (matrix: Matrix): number =>
  eigenvalues(multiply(transpose(matrix), matrix)).filter((z) => modulus(z) < 1e-10).length;

function identities(cells: number): Finding[] {
  const count = 2 * cells;
  const [minus, plus, central] = [DERIVATIVES.minus, DERIVATIVES.plus, DERIVATIVES.central].map((stencil) =>
    operatorMatrix(stencil, count),
  );
  const diagonal = normMatrix(centralProduct(DIAGONAL_NORM), count);
  const banded = normMatrix(centralProduct({ average: 0.9, point: 0.35, neighbour: 0.05 }), count);
  const upwind = normMatrix(upwindProduct, count);
  const angles = Array.from({ length: cells }, (_, k) => (2 * Math.PI * k) / cells);
  const published = angles
    .flatMap((angle) => [0, (-2 / 3) * (18 + 17 * Math.cos(angle) + Math.cos(2 * angle))])
    .toSorted((a, b) => a - b);
  const found = eigenvalues(multiply(upwind, sum(plus, minus, -1))).toSorted((a, b) => a.re - b.re);
  const rounding = (what: string, measured: number): Finding => finding(what, measured, atMost(ROUNDING), 'paper');
  const kernel = (what: string, matrix: Matrix, expected: number): Finding =>
    finding(`kernel dimension of ${what}`, kernelDimension(matrix), near(expected, 0), 'paper');
  return [
    rounding('MD + DᵀM, diagonal norm', defect(diagonal, central, central)),
    rounding('MD + DᵀM, a banded norm', defect(banded, central, central)),
    rounding('MD₊ + D₋ᵀM', defect(upwind, plus, minus)),
    rounding(
      'eigenvalues of M(D₊ − D₋) against (3.24)',
      largestSize(found.map(({ re, im }, k) => Math.hypot(re - published[k], im))),
    ),
    kernel('D₋', minus, 1),
    kernel('D₊', plus, 1),
    kernel('D', central, 2),
    kernel('the upwind norm', upwind, 1),
  ];
}

/** The operator, the cells, relaxation, and the change of its energy by t = 80. */
const ENERGY_RUNS = [
  ['central', 10, true, 0],
  ['central', 10, false, -0.31879],
  ['central', 50, false, -3.2396e-3],
  ['upwind', 50, true, -1.2836e-4],
  ['upwind', 50, false, -1.3956e-4],
] as const;

async function energies(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [operator, cells, relaxation, change] of ENERGY_RUNS) {
    const simulation = await start(`sbp-${operator}`, { 'mesh.cells': cells, 'scheme.relaxation': relaxation });
    const energy = async (): Promise<number> => (await simulation.diagnostics()).measures[`${operator}Energy`];
    const before = await energy();
    await simulation.advance();
    const measured = (await energy()) - before;
    const what = `${operator}, ${cells} cells, ${relaxation ? 'relaxed' : 'not relaxed'}`;
    findings.push(
      change === 0
        ? finding(`${what}, relative change`, Math.abs(measured) / before, atMost(ROUNDING), 'paper')
        : finding(`${what}, change`, measured, near(change, 0.001), 'regression'),
    );
  }
  return findings;
}

const ERRORS = { upwind: [4.164e-3, 5.592e-4, 7.064e-5], central: [1.13e-2, 2.86e-3, 7.2e-4] };

async function orders({ solve }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [operator, errors] of Object.entries(ERRORS)) {
    for (const [k, error] of errors.entries()) {
      const cells = 25 * 2 ** k;
      const { summary } = await solve(`sbp-${operator}`, {
        'mesh.cells': cells,
        'scheme.relaxation': false,
        'time.end': 2 * Math.PI,
      });
      findings.push(finding(`${operator}, ${cells} cells, L1`, summary.errors!.q.l1, near(error, 0.01), 'regression'));
    }
  }
  return findings;
}

const LIMITS = {
  central: { 'rk3-five-stage': 0.684, 'ssp-rk3': 0.433, rk4: 0.707 },
  upwind: { 'rk3-five-stage': 0.821, 'ssp-rk3': 0.409, rk4: 0.464 },
};

async function limits(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [operator, byIntegrator] of Object.entries(LIMITS)) {
    for (const [integrator, limit] of Object.entries(byIntegrator)) {
      const { largestStableCfl } = await spectrumOf(`sbp-${operator}`, { 'scheme.integrator': integrator });
      findings.push(
        finding(`${operator}, ${integrator}`, largestStableCfl ?? Infinity, near(limit, 0.02), 'regression'),
      );
    }
  }
  return findings;
}

export const method: Method = {
  name: 'summation-by-parts',
  paper:
    'Barsukow, Klingenberg, Lechner, Nordström, Ortleb and Ranocha, Stability of the Active Flux method in the framework of summation-by-parts operators (2026)',
  checks: [
    ...[3, 16].map((cells) => ({ name: `identities on ${cells} cells`, run: async () => identities(cells) })),
    { name: 'energy, Figure 2', run: energies },
    { name: 'accuracy', run: orders },
    { name: 'CFL limit', run: limits },
  ],
};
