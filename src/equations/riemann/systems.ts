import type { RiemannSolver } from './fan.js';
import { twoWaveRiemann, VACUUM, type ForwardWave } from './two-waves.js';

/** A wave into gas with the state (ρ, u, v, p). Only the density behind a shock depends on the kind of gas. */
function gasWave(gamma: number, [rho, u, v, pressure]: readonly number[], shocked: (p: number) => number): ForwardWave {
  const c = Math.sqrt((gamma * pressure) / rho);
  const expanded = (p: number): number => c * (p / pressure) ** ((gamma - 1) / (2 * gamma));
  const density = (p: number): number => (p > pressure ? shocked(p) : rho * (p / pressure) ** (1 / gamma));
  const velocity = (p: number): number =>
    p > pressure
      ? u + Math.sqrt((p - pressure) * Math.max(1 / rho - 1 / shocked(p), 0))
      : u + (2 * (expanded(p) - c)) / (gamma - 1);
  const behind = (p: number): number[] => [Math.max(density(p), VACUUM), velocity(p), v, p];
  return {
    pressure,
    velocity,
    behind,
    edges(p) {
      if (p <= pressure * (1 + 1e-9)) return [velocity(p) + expanded(p), u + c];
      const shock = u + (p - pressure) / (rho * (velocity(p) - u));
      return [shock, shock];
    },
    inside(speed) {
      const share = (2 + ((gamma - 1) * (speed - u)) / c) / (gamma + 1);
      return behind(Math.max(pressure * Math.max(share, 0) ** ((2 * gamma) / (gamma - 1)), VACUUM));
    },
  };
}

export function eulerRiemann(gamma: number): RiemannSolver {
  const ratio = (gamma - 1) / (gamma + 1);
  return twoWaveRiemann((state) => {
    const [rho, , , pressure] = state;
    return gasWave(gamma, state, (p) => (rho * (p + ratio * pressure)) / (ratio * p + pressure));
  }, true);
}

/** For the states (ρ, u, v) of a fluid with p = K·ρ^γ. */
export function barotropicRiemann(gamma: number, K: number): RiemannSolver {
  return twoWaveRiemann((state) => {
    const wave = gasWave(gamma, [...state, K * state[0] ** gamma], (p) => (p / K) ** (1 / gamma));
    return { ...wave, behind: (p) => wave.behind(p).slice(0, 3), inside: (speed) => wave.inside(speed).slice(0, 3) };
  }, true);
}

/** For the states (ρ, u) of ρ_t + u_x = 0, u_t + (ρ^γ)_x = 0. */
export function pSystemRiemann(gamma: number): RiemannSolver {
  const celerity = (rho: number): number => Math.sqrt(gamma * rho ** (gamma - 1));
  return twoWaveRiemann(([rho, u]) => {
    const pressure = rho ** gamma;
    const expandedTo = (density: number): number[] => [
      density,
      u + (2 * (density * celerity(density) - rho * celerity(rho))) / (gamma + 1),
    ];
    const behind = (p: number): number[] => {
      const density = p ** (1 / gamma);
      return p > pressure ? [density, u + Math.sqrt((p - pressure) * Math.max(density - rho, 0))] : expandedTo(density);
    };
    return {
      pressure,
      behind,
      velocity: (p) => behind(p)[1],
      edges(p) {
        const [density] = behind(p);
        if (p <= pressure * (1 + 1e-9)) return [celerity(density), celerity(rho)];
        const shock = Math.sqrt((p - pressure) / (density - rho));
        return [shock, shock];
      },
      inside: (speed) => expandedTo(((speed * speed) / gamma) ** (1 / (gamma - 1))),
    };
  }, false);
}

/** For the states (p, u, v) of linear acoustics. */
export function acousticRiemann(c: number): RiemannSolver {
  return (left, right) => {
    const [forward, backward] = [(left[0] + left[1]) / 2, (right[0] - right[1]) / 2];
    return {
      slowest: -c,
      fastest: c,
      sample: (speed) =>
        speed < -c
          ? left
          : speed >= c
            ? right
            : [forward + backward, forward - backward, (speed < 0 ? left : right)[2]],
    };
  };
}
