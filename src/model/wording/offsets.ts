const twoDigits = (count: number): string => String(count).padStart(2, '0');

/** A time since the recording began, as a stopwatch shows it: `3:04.166`, or `1:03:04.166` after an hour. */
export function formatOffset(ms: number, decimals: number = 3): string {
  const perSecond = 10 ** decimals;
  const units = Math.round((Math.abs(ms) / 1000) * perSecond);
  const seconds = Math.floor(units / perSecond);
  const minutes = Math.floor(seconds / 60);
  const lead = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`;
  const fraction = decimals ? `.${String(units % perSecond).padStart(decimals, '0')}` : '';
  return `${ms < 0 && units ? '-' : ''}${lead}:${twoDigits(seconds % 60)}${fraction}`;
}
