import { physics } from '../../shaders/equations/physics.wgsl.js';
import { crossingFunctions } from '../../shaders/numerics/boundaries/crossing.wgsl.js';
import { wallWaveFunctions } from '../../shaders/numerics/boundaries/wall-wave.wgsl.js';
import { transportedFieldFunctions } from '../../shaders/numerics/constrained-transport/fields.wgsl.js';
import { quasiLinearFunction } from '../../shaders/numerics/fluxes/quasi-linear.wgsl.js';
import { rusanovFunctions } from '../../shaders/numerics/fluxes/rusanov.wgsl.js';
import { jacobianSplittingFunctions } from '../../shaders/numerics/fluxes/splittings.wgsl.js';
import { admissibilityFunctions } from '../../shaders/numerics/limiting/admissibility.wgsl.js';
import { combineFunction } from '../../shaders/numerics/time/stage.wgsl.js';
import { constants } from '../../shaders/template.js';
import type { Equation } from '../equations/equation.js';
import { thresholdsFor, TRACER_RULES } from './limiting/thresholds.js';

/** The head of every shader: the equation, and the pointwise numerics that any scheme may call. */
export function prelude(equation: Equation): string {
  return [
    physics(equation),
    constants(thresholdsFor(equation)),
    ...(equation.tracers ? [constants(TRACER_RULES, 'TRACER_')] : []),
    admissibilityFunctions(equation.positiveCount),
    rusanovFunctions(equation.divergence !== undefined),
    crossingFunctions(equation.divergence !== undefined),
    equation.divergence ? transportedFieldFunctions : '',
    equation.waves ? jacobianSplittingFunctions : '',
    ...(equation.jacobianProduct ? [quasiLinearFunction(equation.divergence !== undefined), wallWaveFunctions] : []),
    combineFunction,
  ].join('\n');
}
