import {
  identity,
  inverse,
  multiply,
  pseudoInverse,
  solveColumns,
  tabulate,
  type Matrix,
} from '../../../math/matrix.js';
import { differentiationMatrix, lagrangeMeans, lagrangeSlopes, lagrangeValues } from '../../../math/polynomial.js';
import { gauss, type Quadrature } from '../../../math/quadrature.js';

/** A constant matrix that acts on a row of states. */
export class StateMatrix {
  private readonly entries: Float64Array;
  private readonly rows: number;
  private readonly columns: number;

  constructor(matrix: Matrix) {
    this.entries = Float64Array.from(matrix.flat());
    this.rows = matrix.length;
    this.columns = matrix[0].length;
  }

  /** Each item is `width` numbers. `out` must not overlap the input. */
  apply(out: Float64Array, o: number, input: Float64Array, i: number, width: number): void {
    const { entries, rows, columns } = this;
    for (let row = 0; row < rows; row++) {
      const first = row * columns;
      for (let k = 0; k < width; k++) {
        let sum = 0;
        for (let column = 0; column < columns; column++) sum += entries[first + column] * input[i + column * width + k];
        out[o + row * width + k] = sum;
      }
    }
  }
}

/**
 * The constants of a scheme of degree N (Nisansala 2024, chapters 2 and 3). A cell's unknowns are its values at N + 1
 * Gauss nodes, between its two points if it has any. Its data are the polynomial of degree M that they determine.
 */
export class AderTables {
  readonly rule: Quadrature;
  /** The M + 1 Gauss nodes of the data, in space and in time. */
  readonly dataRule: Quadrature;
  readonly subcells: number;
  /** From a cell's unknowns. */
  readonly toData: StateMatrix;
  readonly toSubcells: StateMatrix;
  /** The nodal values of the least-squares fit to the subcells, which has their mean. */
  readonly fromSubcells: StateMatrix;
  /** On the data's nodes: the derivative, and the Galerkin integral from the start of the step (2.14). */
  readonly differentiate: StateMatrix;
  readonly integrate: StateMatrix;
  /** On the data's nodes: the mean; the value at 0 and at 1; the slope at 0 and at 1. */
  readonly mean: StateMatrix;
  readonly ends: readonly [StateMatrix, StateMatrix];
  readonly endSlopes: readonly [StateMatrix, StateMatrix];
  /** The nodal change (2.16) per Δt/Δx, from the flux at the data's nodes, then at the left and at the right face. */
  readonly correct: StateMatrix;

  constructor(
    readonly degree: number,
    readonly hasPoints: boolean,
  ) {
    const { nodes, weights } = (this.rule = gauss(degree + 1));
    const data = (this.dataRule = gauss(degree + (hasPoints ? 3 : 1)));
    const count = data.nodes.length;
    const subcells = (this.subcells = 2 * degree + 1);
    const [atStart, atEnd] = [0, 1].map((end) => lagrangeValues(data.nodes, end));
    const tested = (basis: typeof lagrangeValues): Matrix =>
      tabulate(degree + 1, count, (k, j) => (data.weights[j] * basis(nodes, data.nodes[j])[k]) / weights[k]);

    const projection = tested(lagrangeValues);
    const toData = hasPoints ? inverse([atStart, ...projection, atEnd]) : identity(count);
    this.toData = new StateMatrix(toData);

    // One or three subcells cannot carry the points as well.
    const isNodal = 2 * degree < count - 1;
    const means = Array.from({ length: subcells }, (_, s) =>
      lagrangeMeans(isNodal ? nodes : data.nodes, s / subcells, (s + 1) / subcells),
    );
    this.toSubcells = new StateMatrix(multiply(isNodal ? multiply(means, projection) : means, toData));
    this.fromSubcells = new StateMatrix(isNodal ? pseudoInverse(means) : multiply(projection, pseudoInverse(means)));

    const slopes = differentiationMatrix(data.nodes);
    const stiffness = tabulate(count, count, (a, b) => atEnd[a] * atEnd[b] - data.weights[b] * slopes[b][a]);
    const mass = tabulate(count, count, (a, b) => (a === b ? data.weights[a] : 0));
    this.differentiate = new StateMatrix(slopes);
    this.integrate = new StateMatrix(solveColumns(stiffness, mass));
    this.mean = new StateMatrix([data.weights]);
    this.ends = [new StateMatrix([atStart]), new StateMatrix([atEnd])];
    this.endSlopes = [
      new StateMatrix([lagrangeSlopes(data.nodes, 0)]),
      new StateMatrix([lagrangeSlopes(data.nodes, 1)]),
    ];

    const [left, right] = [0, 1].map((end) => lagrangeValues(nodes, end));
    this.correct = new StateMatrix(
      tested(lagrangeSlopes).map((row, k) => row.concat(left[k] / weights[k], -right[k] / weights[k])),
    );
  }
}
