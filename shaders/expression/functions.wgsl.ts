import { wgsl } from '../template.js';

/** What emitted formulas call: accurate where WGSL's own functions are coarse, and defined where they are not. */
export const formulaFunctions: string = wgsl`
// The sine of an angle given in half turns, reduced to a quarter turn either side of zero.
fn sineOfHalfTurns(halfTurns: f32, angle: f32, shift: f32) -> f32 {
  let whole = round(halfTurns);
  let turns = whole - shift;
  let r = (angle - turns * 3.140625) - turns * 9.67653589793e-4;
  let s = r * r;
  let series = 1.0 + s * (-1.0 / 6.0 + s * (1.0 / 120.0 + s * (-1.0 / 5040.0
    + s * (1.0 / 362880.0 + s * (-1.0 / 39916800.0 + s / 6227020800.0)))));
  return select(r, -r, (i32(whole) & 1) == 1) * series;
}
fn formulaSin(angle: f32) -> f32 { return sineOfHalfTurns(angle * 0.318309886184, angle, 0.0); }
fn formulaCos(angle: f32) -> f32 { return sineOfHalfTurns(angle * 0.318309886184 + 0.5, angle, 0.5); }
fn formulaTan(angle: f32) -> f32 { return formulaSin(angle) / formulaCos(angle); }
fn formulaTanh(a: f32) -> f32 { return tanh(clamp(a, -15.0, 15.0)); }
fn formulaSqrt(a: f32) -> f32 { return sqrt(max(a, 0.0)); }
fn formulaLog(a: f32) -> f32 { return log(max(a, 1e-37)); }

// A series in the tangent of half the angle to the nearer axis.
fn formulaAtan2(y: f32, x: f32) -> f32 {
  let slope = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-37);
  let h = slope / (1.0 + sqrt(1.0 + slope * slope));
  let s = -h * h;
  let toAxis = 2.0 * h * (1.0 + s * (1.0 / 3.0 + s * (1.0 / 5.0 + s * (1.0 / 7.0 + s * (1.0 / 9.0
    + s * (1.0 / 11.0 + s * (1.0 / 13.0 + s / 15.0)))))));
  let acute = select(toAxis, 1.57079632679 - toAxis, abs(y) > abs(x));
  return select(acute, 3.14159265359 - acute, x < 0.0) * select(1.0, -1.0, y < 0.0);
}
fn formulaAtan(a: f32) -> f32 { return formulaAtan2(a, 1.0); }
fn formulaAsin(a: f32) -> f32 { return formulaAtan2(a, formulaSqrt((1.0 - a) * (1.0 + a))); }
fn formulaAcos(a: f32) -> f32 { return formulaAtan2(formulaSqrt((1.0 - a) * (1.0 + a)), a); }

fn formulaPow(base: f32, exponent: f32) -> f32 {
  if (base == 0.0) { return f32(exponent == 0.0); }
  let magnitude = pow(abs(base), exponent);
  return select(magnitude, -magnitude, base < 0.0 && fract(0.5 * exponent) == 0.5);
}
`;
