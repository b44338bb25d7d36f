// For hot loops. Math.min and Math.max take longer, to pass on a NaN and to tell the two zeros apart.

export const lesser = (a: number, b: number): number => (a < b ? a : b);
export const greater = (a: number, b: number): number => (a > b ? a : b);
