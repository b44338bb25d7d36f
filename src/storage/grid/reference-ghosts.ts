import type { Equation } from '../../equations/equation.js';
import { PERIODIC, WALL, type Role } from '../../numerics/boundaries/kind.js';
import { GHOST_RULE, GHOST_WORDS, type GhostPlan } from './ghosts.js';
import { exchangeHalos } from './halos.js';
import type { CellLayout } from './layout.js';

/**
 * Tells a scheme of a ghost that a rule has set: its node, the node that it started from, and the roles of the boundaries
 * that it lies beyond, which are PERIODIC where there is none.
 */
export type GhostNote = (node: number, source: number, roleX: Role, roleY: Role) => void;

/** Fills ghosts in f64. Its twins are in shaders/storage/grid/ghosts.wgsl.ts. */
export class ReferenceGhosts {
  constructor(
    private readonly equation: Equation,
    private readonly layout: CellLayout,
    private readonly plan: GhostPlan,
  ) {}

  fill(blocks: readonly Float64Array[], t: number, note?: GhostNote): void {
    if (this.plan.listsLead) this.applyLists(blocks, t, note);
    exchangeHalos(blocks, this.plan.halos, this.equation.size);
    this.applyLists(blocks, t, note);
  }

  private applyLists(blocks: readonly Float64Array[], t: number, note?: GhostNote): void {
    const { size } = this.equation;
    for (const { block, words } of this.plan.lists) {
      const nodes = blocks[block];
      for (let at = 0; at < words.length; at += GHOST_WORDS) {
        const target = words[at] * size;
        const ruleX = words[at + 3];
        const ruleY = words[at + 5];
        const roleX = this.roleBeyond(ruleX, t);
        const roleY = this.roleBeyond(ruleY, t);
        const source = words[at + 1] + (roleX === WALL ? words[at + 2] : 0) + (roleY === WALL ? words[at + 4] : 0);
        for (let k = 0; k < size; k++) nodes[target + k] = nodes[source * size + k];
        if (ruleX !== 0) this.applyRule(nodes, target, (source + words[at + 2]) * size, ruleX, 0, t);
        if (ruleY !== 0) this.applyRule(nodes, target, (source + words[at + 4]) * size, ruleY, 1, t);
        if (ruleX !== 0 || ruleY !== 0) note?.(words[at], source, roleX, roleY);
      }
    }
  }

  private roleBeyond(rule: number, t: number): Role {
    return rule & GHOST_RULE.beyond ? this.plan.table.role(rule >> 4, t) : PERIODIC;
  }

  private applyRule(state: Float64Array, at: number, mirrored: number, rule: number, axis: number, t: number): void {
    const { table } = this.plan;
    const site = rule >> 4;
    const outward = rule & GHOST_RULE.upper ? 1 : -1;
    const nx = axis === 0 ? outward : 0;
    const ny = outward - nx;
    if (rule & GHOST_RULE.on) {
      if (table.role(site, t) === WALL) table.wallState(state, at, site, t, nx, ny);
    } else if (!(rule & GHOST_RULE.beyond)) this.equation.mirror(state, at, state, at, nx, ny);
    else if (this.layout.outside === 'outerState') table.outerState(state, at, site, t, nx, ny);
    else {
      table.ghostState(state, at, site, t, nx, ny, rule & GHOST_RULE.averaged ? 4 : 1);
      table.continueGhost(state, at, mirrored, site, t, nx, ny);
    }
  }
}
