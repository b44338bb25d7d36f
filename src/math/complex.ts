export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const modulus = (z: Complex): number => Math.hypot(z.re, z.im);
export const argument = (z: Complex): number => Math.atan2(z.im, z.re);
export const conjugate = (z: Complex): Complex => complex(z.re, -z.im);
export const scaled = (z: Complex, factor: number): Complex => complex(z.re * factor, z.im * factor);
export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const times = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const over = (a: Complex, b: Complex): Complex => scaled(times(a, conjugate(b)), 1 / (b.re ** 2 + b.im ** 2));

export function polar(radius: number, angle: number): Complex {
  return complex(radius * Math.cos(angle), radius * Math.sin(angle));
}

export function squareRoot(z: Complex): Complex {
  return polar(Math.sqrt(modulus(z)), argument(z) / 2);
}
