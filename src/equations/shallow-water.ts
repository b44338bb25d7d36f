import { waterWgsl } from '../../shaders/equations/water.wgsl.js';
import { changeUnits, type Formula } from '../expression/formula.js';
import { barotropic } from './barotropic.js';
import { defineEquation } from './definition.js';
import { diffusivityKeys } from './diffusion-keys.js';
import type { Equation } from './equation.js';
import { siteUnits } from './site-units.js';
import { tracersKey, withTracers } from './tracers.js';
import { dryDepth, readBathymetry, waterKeys } from './water.js';

/** The shallow water equations. The force of a sloping bed is left to the scheme, which must balance it. */
export function shallowWater(g: number, bathymetry?: Formula, dry = 0): Equation {
  const fluid = barotropic('h', 2, g / 2, dry);
  return {
    ...fluid,
    type: 'shallow-water',
    parameters: { g },
    wgsl: waterWgsl(g) + fluid.wgsl,
    bathymetry,
    dryDepth: dry,
    rescale(magnitudes) {
      const { speed } = magnitudes;
      const [depth] = magnitudes.primitives;
      const bed = bathymetry && changeUnits([bathymetry], siteUnits(magnitudes), [depth])[0];
      return {
        equation: shallowWater((g * depth) / (speed * speed), bed, dryDepth(magnitudes, bed)),
        primitive: [depth, speed, speed],
        conserved: [depth, depth * speed, depth * speed],
      };
    },
  };
}

export const definition = defineEquation({
  type: 'shallow-water',
  summary: 'A thin layer of water under gravity, wet everywhere',
  keys: { ...waterKeys, tracers: tracersKey, ...diffusivityKeys },
  create: ({ g, bathymetry, tracers }, context) =>
    withTracers(shallowWater(g, readBathymetry(bathymetry, context)), tracers),
});
