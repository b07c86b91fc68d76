let hasWarned = false;

/** Makes a function that never throws into the app. Its first failure is reported, since an event was lost. */
export const quietly =
  <Args extends unknown[]>(work: (...args: Args) => unknown) =>
  (...args: Args): void => {
    try {
      work(...args);
    } catch (error) {
      if (!hasWarned) console.warn('urql-lens could not record an event. The app is not affected.', error);
      hasWarned = true;
    }
  };
