import type { Equation } from '../../equations/equation.js';

/**
 * What a simple wave or a shock does to a fluid whose pressure goes as ρ^γ along an isentrope: a gas, or water, which
 * has γ = 2. The twins are in shaders/numerics/boundaries/polytrope.wgsl.ts.
 */
export interface Polytrope {
  readonly gamma: number;
  /** Where the pressure stands among the primitive variables, or −1 if it follows from the density. */
  readonly pressure: number;
}

const isWater = ({ dryDepth }: Equation): boolean => dryDepth !== undefined;

export const isGas = ({ senseFlow, divergence, parameters, primitives }: Equation): boolean =>
  senseFlow !== undefined && !divergence && parameters.gamma > 1 && primitives[0] === 'rho';

export const refusesWater = (equation: Equation): string | undefined =>
  isWater(equation) ? undefined : 'is for a layer of water: shallow-water or ripa';

export function polytropeOf(equation: Equation): Polytrope {
  if (isWater(equation)) return { gamma: 2, pressure: -1 };
  return { gamma: equation.parameters.gamma, pressure: equation.primitives[3] === 'p' ? 3 : -1 };
}

/** The fluid at a boundary. Its velocities are along the outward normal, and along the tangent to the left of that. */
export class Parcel {
  pressure = 0;
  sound = 0;
  across = 0;
  along = 0;
  readonly primitive: Float64Array;
  private readonly law: Polytrope;
  private readonly sensed = new Float64Array(4);

  constructor(private readonly equation: Equation) {
    this.law = polytropeOf(equation);
    this.primitive = new Float64Array(equation.size);
  }

  /** The Riemann invariant that the outgoing sound wave carries. */
  get invariant(): number {
    return this.across + (2 * this.sound) / (this.law.gamma - 1);
  }

  read(state: Float64Array, i: number, nx: number, ny: number): void {
    const { equation, sensed } = this;
    equation.toPrimitive(this.primitive, 0, state, i);
    equation.senseFlow!(sensed, state, i);
    this.pressure = sensed[0];
    this.across = sensed[1] * nx + sensed[2] * ny;
    this.along = sensed[2] * nx - sensed[1] * ny;
    this.sound = Math.sqrt(sensed[3]);
  }

  write(state: Float64Array, i: number, nx: number, ny: number): void {
    const { primitive, law } = this;
    primitive[1] = this.across * nx - this.along * ny;
    primitive[2] = this.across * ny + this.along * nx;
    if (law.pressure >= 0) primitive[law.pressure] = this.pressure;
    this.equation.toConserved(state, i, primitive, 0);
  }

  /** Expands or compresses it without loss, to a speed of sound. */
  expandTo(sound: number): void {
    const ratio = sound / this.sound;
    const compression = ratio ** (2 / (this.law.gamma - 1));
    this.primitive[0] *= compression;
    this.pressure *= compression * ratio * ratio;
    this.sound = sound;
  }

  /** Makes it the sonic state of the rarefaction that runs inwards from the boundary. */
  choke(): void {
    const { gamma } = this.law;
    this.across = ((gamma - 1) / (gamma + 1)) * this.invariant;
    this.expandTo(this.across);
  }

  /** Brings it to a pressure by a wave that runs inwards, as far as such a wave can stay inside (Toro, 4.2). */
  meetPressure(pressure: number): void {
    const { gamma, pressure: place } = this.law;
    const { across, sound, primitive } = this;
    const ratio = pressure / this.pressure;
    if (ratio > 1) {
      const compression =
        place < 0 ? ratio ** (1 / gamma) : ((gamma + 1) * ratio + gamma - 1) / ((gamma - 1) * ratio + gamma + 1);
      const behind = across - sound * Math.sqrt(((ratio - 1) * (1 - 1 / compression)) / gamma);
      // The shock moves outwards if it raises the flux of mass.
      if (across > sound && compression * behind >= across) return;
      primitive[0] *= compression;
      this.sound *= Math.sqrt(ratio / compression);
      this.pressure = pressure;
      this.across = behind;
    } else if (across < sound) {
      const expanded = sound * ratio ** ((gamma - 1) / (2 * gamma));
      const behind = across + (2 * (sound - expanded)) / (gamma - 1);
      if (behind > expanded) return this.choke();
      this.expandTo(expanded);
      this.across = behind;
    }
  }
}
