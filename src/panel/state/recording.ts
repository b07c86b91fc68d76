import { create } from 'zustand';
import { Session } from '../../model/session';
import { type EpochMs, type LensEvent, markAt } from '../../protocol/events';

/** Often enough to look live, and seldom enough to leave time for taking events in. */
const REDRAW_MS = 50;
/** How often the clock moves while a run is waiting: quickly at first, then once a second. */
const CLOCK = { fastMs: 100, slowMs: 1000, slowAfterMs: 5000 };
/** Events that are this old when they arrive are a backlog, and more of it may follow for this long. */
const BACKLOG = { ageMs: 1000, pauseMs: 250 };

export interface OpenFile {
  name: string;
  savedAt: EpochMs;
}

interface RecordingState {
  /** The session on show. It changes in place, and `revision` says when. */
  session: Session;
  revision: number;
  /** Set while a file is on show. The page goes on being recorded behind it. */
  file?: OpenFile;
  /** Where things that have not ended are drawn to. */
  horizon: EpochMs;
  isPaused: boolean;
  /** False while the panel is hidden, when nothing should be drawn. */
  isVisible: boolean;
  missedWhilePaused: number;
  badMessages: number;
}

let live = new Session();
let missedWhilePaused = 0;
let badMessages = 0;
let backlogSeenAt = 0;
let isCutOff = false;
let isRedrawDue = false;
let clock: ReturnType<typeof setTimeout> | undefined;

export const useRecording = create<RecordingState>(() => ({
  // A stand-in until the first redraw, because a store keeps its initial state for ever.
  session: new Session(),
  revision: 0,
  horizon: 0,
  isPaused: false,
  isVisible: true,
  missedWhilePaused,
  badMessages,
}));

/** The session on show. The caller is drawn again whenever it changes. */
export function useSession(): Session {
  useRecording((state) => state.revision);
  return useRecording((state) => state.session);
}

/** The page's session, even while a file is on show. */
export const liveSession = (): Session => live;

function publish(): void {
  isRedrawDue = false;
  clearTimeout(clock);
  const { file, revision, isPaused, isVisible } = useRecording.getState();
  if (!isVisible || file) return;
  const now = Date.now();
  const end = live.end ?? 0;
  // Part of the way through a backlog, a run that ended long ago would seem to have waited until now.
  const isCatchingUp = now - backlogSeenAt < BACKLOG.pauseMs;
  const isWaiting = !isPaused && !isCutOff && !isCatchingUp && live.checkAt(now);
  if (isCatchingUp) clock = setTimeout(publish, BACKLOG.pauseMs);
  else if (isWaiting) clock = setTimeout(publish, now - end < CLOCK.slowAfterMs ? CLOCK.fastMs : CLOCK.slowMs);
  const horizon = isWaiting ? Math.max(now, end) : end;
  useRecording.setState({ session: live, revision: revision + 1, horizon, missedWhilePaused, badMessages });
}

function redrawSoon(): void {
  if (isRedrawDue || !useRecording.getState().isVisible) return;
  isRedrawDue = true;
  setTimeout(publish, REDRAW_MS);
}

export function record(event: LensEvent): void {
  const now = Date.now();
  if (now - event.at > BACKLOG.ageMs) backlogSeenAt = now;
  if (useRecording.getState().isPaused && event.type !== 'closed') {
    missedWhilePaused += event.type === 'gap' ? event.count : event.seq ? 1 : 0;
  } else {
    try {
      live.add(event);
    } catch (error) {
      console.error('Could not take in an event', event, error);
      badMessages++;
    }
  }
  redrawSoon();
}

/** While the panel cannot hear the apps, its clock stands still: a run may have ended unseen. */
export function setCutOff(value: boolean): void {
  isCutOff = value;
  redrawSoon();
}

export function countBadMessage(): void {
  badMessages++;
  redrawSoon();
}

export function resetLiveSession(): void {
  live = new Session();
  missedWhilePaused = 0;
  badMessages = 0;
  if (!useRecording.getState().file) useRecording.setState({ session: live });
  publish();
  // React keeps each component's previous render, and with it the old session, until the next.
  redrawSoon();
}

export function setPaused(isPaused: boolean): void {
  if (missedWhilePaused) live.add(markAt(Date.now(), { type: 'gap', count: missedWhilePaused, reason: 'paused' }));
  missedWhilePaused = 0;
  useRecording.setState({ isPaused });
  publish();
}

export function showFile(file: OpenFile, session: Session): void {
  useRecording.setState(({ revision }) => ({ file, session, revision: revision + 1, horizon: session.end ?? 0 }));
}

export function showLive(): void {
  useRecording.setState({ file: undefined, session: live });
  publish();
  redrawSoon();
}

/** A hidden panel goes on taking events in, and draws nothing until it is shown. */
export function watchVisibility(): void {
  let isLaidOut = true;
  let isSelected = true;
  const update = (): void => {
    useRecording.setState({ isVisible: isSelected && isLaidOut && !document.hidden });
    publish();
  };
  document.addEventListener('visibilitychange', update);
  // The devtools page raises this, since Firefox gives a hidden panel no other sign.
  window.addEventListener('urql-lens:shown', (event) => {
    isSelected = (event as CustomEvent<boolean>).detail;
    update();
  });
  new IntersectionObserver((entries) => {
    isLaidOut = entries.at(-1)?.isIntersecting ?? true;
    update();
  }).observe(document.documentElement);
}
