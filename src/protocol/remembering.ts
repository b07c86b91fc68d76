/** Works each answer out once. At `limit` answers it starts afresh. */
export function remembering<Input, Output>(
  work: (input: Input) => Output,
  limit: number = 1_000_000,
): (input: Input) => Output {
  const known = new Map<Input, Output>();
  return (input) => {
    let output = known.get(input);
    if (output === undefined) {
      if (known.size >= limit) known.clear();
      output = work(input);
      known.set(input, output);
    }
    return output;
  };
}
