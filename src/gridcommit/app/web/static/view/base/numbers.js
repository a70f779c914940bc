// Arithmetic on lists, however long.

export const NOISE = 1e-6;

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
export const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
export const used = (values) => values.some((value) => value > NOISE);
