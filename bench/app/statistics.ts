const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Unlike a median, it can lie between two ticks of a coarse clock. */
export function meanOfMiddleHalf(values: number[]): number {
  const quarter = Math.floor(values.length / 4);
  return mean(values.toSorted((a, b) => a - b).slice(quarter, values.length - quarter));
}

/** Twice the standard error of `meanOfMiddleHalf`, from the values with their outer quarters drawn in to the quartiles. */
export function errorOfMiddleHalf(values: number[]): number {
  const quarter = Math.floor(values.length / 4);
  const sorted = values.toSorted((a, b) => a - b);
  const drawnIn = sorted.map(
    (_, index) => sorted[Math.min(Math.max(index, quarter), sorted.length - 1 - quarter)] as number,
  );
  const middle = mean(drawnIn);
  const squares = drawnIn.reduce((sum, value) => sum + (value - middle) ** 2, 0);
  const kept = values.length - 2 * quarter;
  return 2 * Math.sqrt(squares / (kept * (kept - 1)));
}
