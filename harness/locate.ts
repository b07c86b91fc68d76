import type { Point } from './drivers/driver.ts';

/** A CSS selector, or visible text. With both, the match of the selector that contains the text. */
export type Target = string | { selector?: string; text?: string; nth?: number };

/**
 * Runs in the panel, so it must stand alone. Gives the point to aim at in a target, or why there is none yet.
 * `at` is measured from the element's top left corner; the default is the middle of its visible part.
 */
export function locate(target: Target, at?: Point): Point | string {
  const { selector, text, nth = 0 } = typeof target === 'string' ? { selector: target } : target;
  const textOf = (element: Element): string =>
    ((element as HTMLElement).innerText ?? element.textContent).replace(/\s+/g, ' ').trim();
  let matches = [...document.querySelectorAll(selector ?? 'body *')].filter((element) => element.checkVisibility());
  if (text !== undefined) {
    const containing = matches.filter((element) => textOf(element).includes(text));
    const exact = containing.filter((element) => textOf(element) === text);
    const best = exact.length > 0 ? exact : containing;
    matches = best.filter((element) => !best.some((other) => other !== element && element.contains(other)));
  }
  const element = matches.at(nth);
  if (!element) return 'nothing visible matches';

  const aim = (): Point | string => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const x = Math.round(at ? left + at.x : (Math.max(left, 0) + Math.min(right, innerWidth)) / 2);
    const y = Math.round(at ? top + at.y : (Math.max(top, 0) + Math.min(bottom, innerHeight)) / 2);
    const hit = document.elementFromPoint(x, y);
    if (!hit) return 'it is out of view';
    const isReached =
      element.contains(hit) || (hit.contains(element) && getComputedStyle(element).pointerEvents === 'none');
    return isReached ? { x, y } : `it is covered by ${hit.outerHTML.slice(0, 120)}`;
  };
  if (typeof aim() === 'string') element.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  if (typeof aim() === 'string') element.scrollIntoView({ block: 'center', inline: 'nearest' });
  return aim();
}
