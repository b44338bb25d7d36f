import { ShockSensor, type SensorSettings } from '../../../numerics/limiting/shock-sensor.js';
import { THRESHOLDS } from '../../../numerics/limiting/thresholds.js';
import type { Candidates } from './candidates.js';

/** Moves the flux at each point towards the first-order one, as far as a shock is sensed there. */
export class FluxDamper {
  /** The cells that it acted on in the last stage. */
  sensed = 0;
  private readonly sensor?: ShockSensor;

  constructor(
    private readonly candidates: Candidates,
    settings: SensorSettings,
  ) {
    const { lattice, averages } = candidates;
    if (settings.sensor === 0 || !lattice.equation.senseFlow) return;
    this.sensor = new ShockSensor(lattice.equation, averages, settings, lattice.count);
  }

  damp(fluxes: Float64Array, lowFluxes: Float64Array): void {
    const { sensor } = this;
    const { size, first, last } = this.candidates.lattice;
    if (!sensor) return;
    sensor.watch(first - 3, last + 4);
    for (let cell = first - 1; cell <= last + 1; cell += 2) sensor.sense(cell);
    this.sensed = 0;
    for (let point = first, before = 1; point <= last; point += 2) {
      const trust = sensor.trust(point + 1, 0);
      if (point > first && Math.min(before, trust) < THRESHOLDS.sensedBelow) this.sensed++;
      before = trust;
      for (let at = point * size; at < (point + 1) * size && trust < 1; at++)
        fluxes[at] = lowFluxes[at] + trust * (fluxes[at] - lowFluxes[at]);
    }
  }
}
