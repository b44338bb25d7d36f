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

// 1/cosh would overflow.
fn formulaSech(a: f32) -> f32 {
  let decay = exp(-min(abs(a), 100.0));
  return 2.0 * decay / (1.0 + decay * decay);
}

// Near zero a logarithm would lose the digits of a, so a series takes over.
fn formulaAtanh(a: f32) -> f32 {
  if (abs(a) > 0.25) { return 0.5 * (formulaLog(1.0 + a) - formulaLog(1.0 - a)); }
  let s = a * a;
  return a * (1.0 + s * (1.0 / 3.0 + s * (1.0 / 5.0 + s * (1.0 / 7.0 + s * (1.0 / 9.0 + s / 11.0)))));
}
fn formulaAsinh(a: f32) -> f32 {
  if (abs(a) < 0.25) { return formulaAtanh(a / sqrt(1.0 + a * a)); }
  let inverse = 1.0 / min(abs(a), 1e9);
  return sign(a) * (log(abs(a)) + log(1.0 + sqrt(1.0 + inverse * inverse)));
}
fn formulaAcosh(a: f32) -> f32 { return 2.0 * formulaAsinh(formulaSqrt(0.5 * (a - 1.0))); }

// Abramowitz and Stegun: the series 7.1.6 for |a| < 1, and the continued fraction 7.1.14 for a >= 1.
fn erfSeries(a: f32) -> f32 {
  var sum = 1.0;
  for (var n = 11; n > 0; n--) { sum = 1.0 + sum * a * a / (f32(n) + 0.5); }
  return 1.12837916710 * a * exp(-a * a) * sum;
}
fn erfcFraction(a: f32) -> f32 {
  let x = min(a, 10.0);
  var denominator = x + 4.0;
  for (var n = 32; n > 0; n--) { denominator = x + 0.5 * f32(n) / denominator; }
  return 0.564189583548 * exp(-x * x) / denominator;
}
fn formulaErf(a: f32) -> f32 {
  if (abs(a) < 1.0) { return erfSeries(a); }
  return sign(a) * (1.0 - erfcFraction(abs(a)));
}
fn formulaErfc(a: f32) -> f32 {
  if (a < 1.0) { return 1.0 - formulaErf(a); }
  return erfcFraction(a);
}

fn formulaPow(base: f32, exponent: f32) -> f32 {
  if (base == 0.0) { return f32(exponent == 0.0); }
  let magnitude = pow(abs(base), exponent);
  return select(magnitude, -magnitude, base < 0.0 && fract(0.5 * exponent) == 0.5);
}
`;
