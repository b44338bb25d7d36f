import { wgsl } from '../../template.js';

/** What a limiter on a grid is asked, and what it answers. */
export const proposalFunctions: string = wgsl`
// What a forward-Euler stage would add to a cell average.
struct Proposal {
  low: State,
  // What third order adds on the west, east, south and north edge, and in the source terms.
  west: State, east: State, south: State, north: State, interior: State,
  // Per edge, the state between the first-order waves and the share of the cell that it sweeps.
  middles: array<State, 4>, sweeps: vec4f,
  // The least share of an edge's correction that the shock sensor has left.
  trust: f32,
}

// The twin of src/numerics/limiting/data-range.ts.
struct DataRange { level: f32, lowest: f32, highest: f32 }

// The share of each correction that a cell can take.
struct Weights { edges: vec4f, interior: f32 }

// A correction without weight may be NaN, so it is dropped and not multiplied.
fn weighted(correction: State, weight: f32) -> State { return choose(State(), weight * correction, weight > 0.0); }

fn weightedChange(b: Proposal, weights: Weights) -> State {
  let inX = weighted(b.west, weights.edges.x) + weighted(b.east, weights.edges.y);
  let inY = weighted(b.south, weights.edges.z) + weighted(b.north, weights.edges.w);
  return b.low + (inX + inY) + weighted(b.interior, weights.interior);
}

// The sum of the corrections of a set of edges, whose bits are west, east, south and north.
fn correctionOf(b: Proposal, edges: u32) -> State {
  return (weighted(b.west, f32(edges & 1u)) + weighted(b.east, f32((edges >> 1u) & 1u)))
    + (weighted(b.south, f32((edges >> 2u) & 1u)) + weighted(b.north, f32(edges >> 3u)));
}
`;
