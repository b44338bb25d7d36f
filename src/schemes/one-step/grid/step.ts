import { cellSize } from '../../../mesh/mesh.js';
import { AVERAGE, NODE_KINDS, NODE_OFFSETS, patchX, patchY, type Patch } from '../../../storage/grid/layout.js';
import { Flow } from '../flow.js';
import type { Recipe } from './recipe.js';
import { EdgeFlux } from './edge-flux.js';
import { GasEvolution } from './gas.js';
import { Lattice, REACH, type PointEvolution } from './lattice.js';
import { fixedPointEvolution, transportEvolution } from './scalar.js';
import { soundEvolution } from './sound.js';

function createEvolution(lattice: Lattice, recipe: Recipe, flow?: Flow): PointEvolution {
  const { evolution, equation, aspect, isLimited, soundSpeed, gas } = recipe;
  switch (evolution) {
    case 'exact':
    case 'eymann-roe':
      return soundEvolution(lattice, soundSpeed!, evolution === 'exact', aspect);
    case 'transported':
    case 'additive':
      return new GasEvolution(lattice, equation, gas!);
    case 'characteristics':
      return transportEvolution(lattice, flow!, isLimited);
    default:
      return fixedPointEvolution(lattice, equation, evolution, isLimited);
  }
}

/** The arrays of a block: the state with its ghosts filled, the place for the result, and the plane MARKS. */
export interface StepArrays {
  readonly nodes: Float64Array;
  readonly results: Float64Array;
  readonly marks: Uint32Array;
  readonly slots: number;
}

/** One step in f64 on any patch with a given number of cells. Its twin is `StepKernels`. */
export class PatchStep {
  private readonly lattice: Lattice;
  private readonly flow?: Flow;
  private readonly evolution: PointEvolution;
  private readonly edges: EdgeFlux;
  private readonly half: Float64Array;
  private readonly full: Float64Array;
  /** At the midpoints of the edges. */
  private readonly fluxes: Float64Array;
  private readonly isClipped: Uint8Array;

  constructor(
    private readonly recipe: Recipe,
    cells: readonly [number, number],
  ) {
    const lattice = (this.lattice = new Lattice(cells, recipe.equation.size));
    this.flow = recipe.flow && new Flow(recipe.flow);
    this.evolution = createEvolution(lattice, recipe, this.flow);
    [this.half, this.full, this.fluxes] = [0, 1, 2].map(() => lattice.createField());
    this.isClipped = new Uint8Array(this.fluxes.length);
    const levels = [lattice.values, this.half, this.full];
    this.edges = new EdgeFlux(lattice, levels, recipe.equation, this.flow, recipe.preservedStream);
  }

  get wasUnstable(): boolean {
    return this.evolution.wasUnstable === true;
  }

  /**
   * Advances a patch, and returns how many of its cells were limited. With a margin of 1 the first ring of ghost cells
   * advances too, so that a second step can follow with no new ghosts. The gas evolutions reach too far for that.
   */
  run(patch: Patch, arrays: StepArrays, time: number, dt: number, margin: 0 | 1 = 0): number {
    const { lattice, evolution, edges, half, full, fluxes } = this;
    this.load(patch, arrays);
    lattice.time = time;
    lattice.dt = dt;
    evolution.prepare?.();
    const first = -2 * margin;
    const [lastA, lastB] = patch.cells.map((count) => 2 * (count + margin));
    for (let b = first; b <= lastB; b++) {
      for (let a = first; a <= lastA; a += 1 + (b & 1)) evolution.evolve(half, full, a, b);
    }
    for (let b = first; b <= lastB; b++) {
      for (let a = first + 1 - (b & 1); a <= lastA; a += 2) {
        const at = lattice.at(a, b);
        edges.meanFlux(fluxes, at, a, b);
        if (this.recipe.isLimited) this.isClipped[at] = Number(edges.limitFlux(fluxes, at, a, b));
      }
    }
    const limited = this.updateAverages(patch, arrays.marks, margin);
    this.copy(patch, arrays.results, arrays.slots, margin, false);
    return limited;
  }

  /** A component of the last run's mean flux through the west edge of a cell (axis 0), or its south edge (axis 1). */
  edgeFlux(axis: number, i: number, j: number, component: number): number {
    return this.fluxes[this.lattice.at(2 * i + axis, 2 * j + 1 - axis) + component];
  }

  private load(patch: Patch, { nodes, slots }: StepArrays): void {
    const { lattice } = this;
    [lattice.dx, lattice.dy] = cellSize(patch.grid);
    lattice.radiatingSides = patch.boundarySides & this.recipe.openSides.radiating;
    lattice.left = patchX(patch, 0);
    lattice.bottom = patchY(patch, 0);
    this.flow?.setCellSize(lattice.dx, lattice.dy);
    this.copy(patch, nodes, slots, REACH, true);
    for (let j = -REACH; j < patch.cells[1] + REACH; j++) {
      for (let i = -REACH; i < patch.cells[0] + REACH; i++) lattice.fitCentre(lattice.at(2 * i + 1, 2 * j + 1));
    }
    lattice.extend(patch.boundarySides & this.recipe.openSides.free);
  }

  private updateAverages({ cells: [nx, ny], origin, pitch }: Patch, marks: Uint32Array, margin: number): number {
    const { fluxes, full, isClipped, lattice } = this;
    const { averages, size, row, dt, dx, dy } = lattice;
    let limited = 0;
    for (let j = -margin; j < ny + margin; j++) {
      for (let i = -margin; i < nx + margin; i++) {
        const at = lattice.at(2 * i + 1, 2 * j + 1);
        for (let k = at; k < at + size; k++) {
          const outflow = (fluxes[k + size] - fluxes[k - size]) / dx + (fluxes[k + row] - fluxes[k - row]) / dy;
          full[k] = averages[k] - dt * outflow;
        }
        if (!this.recipe.isLimited) continue;
        const mark = isClipped[at - size] | isClipped[at + size] | isClipped[at - row] | isClipped[at + row];
        marks[origin + j * pitch + i] = mark;
        if (i >= 0 && j >= 0 && i < nx && j < ny) limited += mark;
      }
    }
    return limited;
  }

  /** Moves the nodes of the cells, and of some rings around them, from a block to the lattice or back. */
  private copy(patch: Patch, block: Float64Array, slots: number, rings: number, isLoading: boolean): void {
    const { lattice } = this;
    const { size } = lattice;
    for (let kind = 0; kind < NODE_KINDS; kind++) {
      const [a, b] = NODE_OFFSETS[kind];
      const field = !isLoading ? this.full : kind === AVERAGE ? lattice.averages : lattice.values;
      for (let j = -rings; j <= patch.cells[1] + rings - b; j++) {
        let inBlock = (kind * slots + patch.origin + j * patch.pitch - rings) * size;
        let at = lattice.at(a - 2 * rings, 2 * j + b);
        for (let i = -rings; i <= patch.cells[0] + rings - a; i++, inBlock += size, at += 2 * size) {
          if (isLoading) for (let k = 0; k < size; k++) field[at + k] = block[inBlock + k];
          else for (let k = 0; k < size; k++) block[inBlock + k] = field[at + k];
        }
      }
    }
  }
}
