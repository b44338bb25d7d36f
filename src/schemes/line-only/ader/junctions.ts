import type { NetworkEdge } from '../../../equations/abilities.js';
import { InputError } from '../../../errors.js';
import type { Quadrature } from '../../../math/quadrature.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { DRIVEN } from '../../../numerics/boundaries/kind.js';
import type { Problem } from '../../../solver/problem.js';
import { LineEnd } from '../../../storage/line/ends.js';
import { LEFT, RIGHT, type Faces } from './faces.js';

const shorten = (value: number): number => Number(value.toPrecision(10));

/** The faces at which the edges of a network start, and then the last face. */
export function junctionFaces(network: readonly NetworkEdge[], places: Float64Array): number[] {
  const length = network.at(-1)!.end;
  const isAt = (x: number) => (place: number) => Math.abs(place - x) <= 1e-9 * length;
  if (!isAt(0)(places[0]) || !isAt(length)(places.at(-1)!)) {
    throw new InputError(`the edges of the network lie end to end. Give [0, ${shorten(length)}].`, ['mesh', 'x']);
  }
  const ends = network.map(({ name, end }) => {
    const face = places.findIndex(isAt(end));
    if (face >= 0) return face;
    const fault = `edge ${name} ends at x = ${shorten(end)}, inside a cell`;
    throw new InputError(`${fault}. Choose cells whose width divides every length.`, ['mesh', 'cells']);
  });
  return [0, ...ends];
}

/** The coupling of Example 2.3: what leaves an edge is shared out among those that it feeds. */
export class Junctions {
  private readonly starts: readonly number[];
  private readonly isFed: readonly boolean[];
  /** Its site k + 1 is the start of edge k. */
  private readonly inlet: LineEnd;
  private readonly outer = new Float64Array(1);

  /** An edge that no other feeds takes the inflow of the left boundary, at its own start. */
  constructor(
    problem: Problem<LineMesh>,
    private readonly network: readonly NetworkEdge[],
    private readonly rule: Quadrature,
  ) {
    const { edges } = problem.mesh;
    this.starts = junctionFaces(network, edges);
    const places = this.starts.map((face) => edges[face]);
    this.inlet = new LineEnd(problem, -1, places);
    this.isFed = network.map((_, k) => network.some(({ feeds }) => feeds.some(({ edge }) => edge === k)));
  }

  /** Replaces the fluxes at both ends of every edge. */
  couple(faces: Faces, time: number, dt: number): void {
    const { network, starts } = this;
    for (let k = 0; k < network.length; k++) {
      const inflow = this.isFed[k] ? 0 : this.meanInflow(k, faces.meanOn(starts[k], RIGHT), time, dt);
      faces.fluxes[2 * starts[k] + RIGHT] = network[k].speed * inflow;
    }
    for (let k = 0; k < network.length; k++) {
      const leaving = network[k].speed * faces.meanOn(starts[k + 1], LEFT);
      faces.fluxes[2 * starts[k + 1] + LEFT] = leaving;
      for (const { edge, share } of network[k].feeds) faces.fluxes[2 * starts[edge] + RIGHT] += share * leaving;
    }
  }

  private meanInflow(edge: number, inner: number, time: number, dt: number): number {
    const { inlet, rule, outer } = this;
    let mean = 0;
    for (let a = 0; a < rule.nodes.length; a++) {
      const moment = time + rule.nodes[a] * dt;
      if (inlet.role(moment) !== DRIVEN) continue;
      outer[0] = inner;
      inlet.outerState(outer, 0, moment, edge + 1);
      mean += rule.weights[a] * outer[0];
    }
    return mean;
  }
}
