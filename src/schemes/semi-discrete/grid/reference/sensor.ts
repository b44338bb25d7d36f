import type { Lattice } from './lattice.js';

/** The shock sensor of Duan et al. (2024), section 4.3, with the term in div B of Duan et al. (2025), section 3.4. */
export class Sensor {
  /** Per slot: total pressure, u, v and the squared signal speed. */
  private readonly flow: Float64Array;
  /** Per slot: Jameson's ratio in x and in y, Ducros' ratio, and the divergence of the field. */
  private readonly ratios: Float64Array;
  private readonly probe = new Float64Array(4);

  constructor(private readonly lattice: Lattice) {
    this.flow = new Float64Array(4 * lattice.mostSlots);
    this.ratios = new Float64Array(4 * lattice.mostSlots);
  }

  update(): void {
    const { lattice, probe, flow } = this;
    const { equation, task } = lattice;
    const [nx, ny] = task.patch.cells;
    for (let slot = lattice.slotOf(-3, -3); slot < lattice.slotOf(nx + 3, ny + 2); slot++) {
      equation.senseFlow!(probe, task.input, slot * equation.size);
      for (let k = 0; k < 4; k++) flow[4 * slot + k] = probe[k];
    }
    for (let j = -2; j < ny + 2; j++) for (let i = -2; i < nx + 2; i++) this.sense(lattice.slotOf(i, j));
  }

  /** The share of the high-order flux on the west (axis 0) or south edge of a slot. */
  trust(slot: number, axis: number): number {
    const { ratios } = this;
    const own = 4 * slot;
    const other = 4 * (slot - this.lattice.strides[axis]);
    const shock = Math.max(ratios[own + axis], ratios[other + axis]) * Math.max(ratios[own + 2], ratios[other + 2]);
    return Math.exp(-this.lattice.design.sensor * (shock + Math.max(ratios[own + 3], ratios[other + 3])));
  }

  /** A force can hold a slope of the pressure with no motion, so with a source a compression must be in proportion to it. */
  private sense(slot: number): void {
    const { flow, ratios } = this;
    const { equation, design, widths, task } = this.lattice;
    const at = 4 * slot;
    const up = 4 * task.patch.pitch;
    let held = 0;
    for (let axis = 0, step = 4; axis < 2; axis++, step = up) {
      const sides = flow[at - step] + flow[at + step];
      const level = Math.max(sides + 2 * flow[at], 1e-300);
      ratios[at + axis] = Math.abs(sides - 2 * flow[at]) / level;
      if (design.hasSource) held = Math.max(held, Math.abs(flow[at + step] - flow[at - step]) / level);
    }
    const aspectX = Math.min(widths[0], widths[1]) / widths[0];
    const aspectY = Math.min(widths[0], widths[1]) / widths[1];
    const expansion = aspectX * (flow[at + 5] - flow[at - 3]) + aspectY * (flow[at + up + 2] - flow[at - up + 2]);
    const curl = aspectX * (flow[at + 6] - flow[at - 2]) - aspectY * (flow[at + up + 1] - flow[at - up + 1]);
    const { stillness } = design.tolerances;
    const motion = expansion * expansion + curl * curl + (stillness * stillness + held * held) * flow[at + 3];
    ratios[at + 2] = expansion < 0 ? -expansion / Math.sqrt(motion + 1e-300) : 0;
    if (!equation.divergence) return;
    const { input } = task;
    const { size } = equation;
    const field = slot * size + equation.divergence.component;
    const above = task.patch.pitch * size;
    const divergence =
      aspectX * (input[field + size] - input[field - size]) +
      aspectY * (input[field + 1 + above] - input[field + 1 - above]);
    const scale =
      design.divergenceSensor === 'pressure' ? Math.sqrt(2 * flow[at]) : Math.abs(input[field] + input[field + 1]);
    ratios[at + 3] = Math.abs(divergence) / Math.max(scale, 1e-20);
  }
}
