import { InputError } from '../../errors.js';
import { isConstant, type Formula } from '../../expression/formula.js';
import type { CartesianMesh, Refinement } from '../../mesh/mesh.js';
import type { Problem } from '../../solver/problem.js';
import type { Budget, Solver } from '../../solver/solver.js';
import { Warnings } from '../../solver/warnings.js';
import { isPeriodic } from '../grid/layout.js';
import { KEEP_SHIFT, readCriterion } from './criterion.js';
import { regionSplits } from './regions.js';
import { Tree, type Roots, type Splitter, type Square } from './tree.js';

/** How a scheme steps on an adaptive grid. */
export interface Pace {
  readonly cfl: number;
  /** Whether each level takes two steps for one of the level above it. */
  readonly subcycles: boolean;
  /** Whether each takes one step of half the size instead, on the way to a steady state. */
  readonly hasLocalSteps?: boolean;
}

/** Decides when the tree changes, and to what. It holds no solution. */
export class Regridder {
  readonly roots: Roots;
  readonly criterion: Formula;
  /** How many cells a flagged feature may travel before the next regrid. */
  readonly reach: number;
  readonly warnings = new Warnings();
  private readonly refine: Refinement;
  /** Infinite for a tree that never changes. */
  private readonly every: number;
  private readonly regionSplits: readonly Square[];
  private lastRegrid = 0;

  /** `device` names what can hold `mostPatches` and no more. */
  constructor(
    problem: Problem<CartesianMesh>,
    { cfl, subcycles }: Pace,
    private readonly device: string,
    public mostPatches: number,
  ) {
    const { cells } = problem.mesh;
    const { levels, patch, every } = (this.refine = problem.mesh.refine!);
    this.roots = {
      counts: cells.map((count) => count / patch),
      periodic: [0, 1].map((axis) => isPeriodic(problem, axis)),
    };
    if (cells[0] * cells[1] > mostPatches * patch ** 2) {
      const limit = `an adaptive grid on ${device} holds ${mostPatches * patch ** 2} cells at most.`;
      throw new InputError(`${limit} Start from fewer, with more levels.`, ['mesh', 'cells']);
    }
    this.criterion = readCriterion(problem);
    this.regionSplits = regionSplits(problem, this.roots, mostPatches);
    const cellsPerStep = cfl * (subcycles ? 2 ** levels : 1);
    const steps = every ?? Math.max(Math.floor(patch / 4 / cellsPerStep), 1);
    this.every = levels === 0 || isConstant(this.criterion, 0) ? Infinity : steps;
    this.reach = Math.min(Math.ceil(steps * cellsPerStep), patch);
  }

  get levels(): number {
    return this.refine.levels;
  }

  get isStatic(): boolean {
    return this.every === Infinity;
  }

  /** How often the initial state may need to be flagged, until its tree stands. */
  get mostRounds(): number {
    return this.isStatic ? 0 : 2 * this.refine.levels;
  }

  /** The tree of the regions alone. */
  firstTree(): Tree {
    return this.deepestThatFits((split, depth) => {
      for (const { level, i, j } of this.regionSplits) if (level < depth) split(level, i, j);
    });
  }

  /** The tree that the flags of the leaves ask for, as far as one level up or down gets to it. */
  nextTree(tree: Tree, flags: ArrayLike<number>): Tree {
    return this.deepestThatFits((split, depth) => {
      const splitTowards: Splitter = (level, i, j) => {
        if (level < 0 || level >= depth) return;
        const leaf = tree.leafOver(level, i, j);
        const excess = leaf < 0 ? 0 : level - tree.leaves[leaf].level;
        split(level - excess, i >> excess, j >> excess);
      };
      for (const { level, i, j } of this.regionSplits) splitTowards(level, i, j);
      tree.leaves.forEach(({ level, i, j }, leaf) => {
        split(level - 2, i >> 2, j >> 2);
        for (let bit = 0; bit < KEEP_SHIFT && flags[leaf] !== 0; bit++) {
          const column = i + (bit % 3) - 1;
          const row = j + Math.floor(bit / 3) - 1;
          if (flags[leaf] & (1 << bit)) splitTowards(level, column, row);
          if (flags[leaf] & (1 << (bit + KEEP_SHIFT))) splitTowards(level - 1, column >> 1, row >> 1);
        }
      });
    });
  }

  /**
   * Runs `step` in stretches between regrids. These go by the count of steps and come just before a step, so that
   * neither batches, outputs nor a resumed run change the result.
   */
  async advance(
    solver: Pick<Solver, 'progress'>,
    target: number,
    { steps = Infinity, seconds = Infinity }: Budget = {},
    { step, regrid }: { step(budget: Budget): Promise<void>; regrid(): Promise<void> | void },
  ): Promise<void> {
    const deadline = performance.now() + 1000 * seconds;
    const lastStep = solver.progress.steps + steps;
    while (solver.progress.time < target && solver.progress.steps < lastStep) {
      const taken = solver.progress.steps;
      if (taken % this.every === 0 && taken !== this.lastRegrid) {
        this.lastRegrid = taken;
        await regrid();
      }
      const stretch = Math.min(this.every - (taken % this.every), lastStep - taken);
      await step({ steps: stretch, seconds: (deadline - performance.now()) / 1000 });
      if (solver.progress.steps < taken + stretch || performance.now() >= deadline) break;
    }
  }

  /** Call it with the leaves of a saved state, which is from before the regrid of its step. */
  restoreTree(leaves: readonly Square[]): Tree {
    const { levels, patch } = this.refine;
    const tree = new Tree(this.roots, (split) => {
      for (const { level, i, j } of leaves) if (level <= levels) split(level - 1, i >> 1, j >> 1);
    });
    if (!tree.equals({ leaves })) throw new InputError('The saved state does not fit this mesh.');
    if (leaves.length > this.mostPatches) {
      const cells = leaves.length * patch ** 2;
      throw new InputError(
        `The saved state has ${cells} cells, which ${this.device} cannot hold. Resume it where it ran.`,
      );
    }
    this.lastRegrid = 0;
    return tree;
  }

  private deepestThatFits(grow: (split: Splitter, depth: number) => void): Tree {
    const { levels, patch } = this.refine;
    for (let depth = levels; ; depth--) {
      const tree = new Tree(this.roots, (split) => grow(split, depth));
      if (tree.leaves.length > this.mostPatches && depth > 0) continue;
      if (depth < levels) {
        this.warnings.add(
          `The refined grid outgrows ${this.device}, which holds ${this.mostPatches * patch ** 2} cells. The run goes ` +
            `on with ${depth} of ${levels} refinements while that lasts. A stricter mesh.refine.criterion would save cells.`,
        );
      }
      return tree;
    }
  }
}
