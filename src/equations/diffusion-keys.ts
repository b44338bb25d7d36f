import { z } from 'zod';
import { formulaText, orConstant, positiveReal } from '../expression/keys.js';

/** The keys that give an equation diffusion. src/case/diffusion.ts reads them. */

const coefficientKey = (meaning: string) =>
  orConstant(formulaText).optional().describe(`${meaning} A number, or a formula of x, y, t and the variables.`);

export const viscousKeys = {
  viscosity: coefficientKey("The dynamic viscosity, with Stokes' hypothesis."),
  prandtl: coefficientKey('The Prandtl number, which gives the conductivity: 0.72 unless given.'),
  conductivity: coefficientKey('In place of prandtl: the heat conductivity, which may be 0.'),
  gasConstant: positiveReal().optional().describe('R in the temperature T = p/(rho·R): 1 unless given.'),
};

export const resistiveKeys = { resistivity: coefficientKey('The magnetic diffusivity.') };

export const diffusivityKeys = { diffusivity: coefficientKey('The diffusivity of a scalar, or of tracers.') };

export type DiffusionSettings = Partial<
  z.output<z.ZodObject<typeof viscousKeys & typeof resistiveKeys & typeof diffusivityKeys>>
> & { readonly type: string };
