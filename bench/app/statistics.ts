const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Unlike a median, it can lie between two ticks of a coarse clock. */
export function meanOfMiddleHalf(values: number[]): number {
  const quarter = Math.floor(values.length / 4);
  return mean(values.toSorted((a, b) => a - b).slice(quarter, values.length - quarter));
}

const STRETCH = 12;

/**
 * Leaves out a lone long value, but not a level that lasts. In Firefox a stack is twice as dear for a second at a time,
 * and the middle half of a whole round would hold only the commoner level.
 */
export function meanOfStretches(values: number[]): number {
  const count = Math.max(1, Math.floor(values.length / STRETCH));
  const edge = (index: number): number => Math.round((index * values.length) / count);
  return mean(
    Array.from({ length: count }, (_, index) => meanOfMiddleHalf(values.slice(edge(index), edge(index + 1)))),
  );
}

/** Half the 95% interval of `meanOfMiddleHalf`, from the values with their outer quarters drawn in to the quartiles. */
export function errorOfMiddleHalf(values: number[]): number {
  const quarter = Math.floor(values.length / 4);
  const sorted = values.toSorted((a, b) => a - b);
  const drawnIn = sorted.map(
    (_, index) => sorted[Math.min(Math.max(index, quarter), sorted.length - 1 - quarter)] as number,
  );
  const middle = mean(drawnIn);
  const squares = drawnIn.reduce((sum, value) => sum + (value - middle) ** 2, 0);
  const kept = values.length - 2 * quarter;
  const freedom = kept - 1;
  // Close to Student's t, which widens the interval where values are few.
  const widening = 1.96 + 2.4 / freedom + 2.8 / freedom ** 2 + 5.5 / freedom ** 4;
  return widening * Math.sqrt(squares / (kept * freedom));
}
