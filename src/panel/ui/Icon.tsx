import type { ButtonHTMLAttributes, ReactNode } from 'react';

const CIRCLE = 'M8 2.25a5.75 5.75 0 1 0 0 11.5a5.75 5.75 0 1 0 0-11.5';
const TRAY = 'M3 10.5V13h10v-2.5';

const PATHS = {
  recording: `${CIRCLE}M6.5 6.5h3v3h-3zM8 7v2`,
  paused: `${CIRCLE}M8 6.2a1.8 1.8 0 1 0 0 3.6a1.8 1.8 0 1 0 0-3.6M8 7v2M7 8h2`,
  clear: `${CIRCLE}M4 4l8 8`,
  import: `${TRAY}M8 10.5V3M5 5.75L8 2.75l3 3`,
  export: `${TRAY}M8 2.5V10M5 7.25l3 3l3-3`,
  settings: 'M2 5h6M12 5h2M2 11h2M8 11h6M10 3v4M6 9v4',
  close: 'M4.5 4.5l7 7M11.5 4.5l-7 7',
  copy: 'M6 2.5h7v8.5H6zM3.25 5v8.75H10',
  check: 'M3.5 8.5l3 3l6-7',
  lanes: 'M2 4h6M5 8h7M9 12h5',
  list: 'M2.5 4h1M6 4h7.5M2.5 8h1M6 8h7.5M2.5 12h1M6 12h7.5',
  story: 'M2 3.5h9M4 3.5v9h2M4 8h2M7.5 8H14M7.5 12.5H14',
  table: 'M2.25 3.25h11.5v9.5H2.25zM2.25 6.5h11.5M6.5 3.25v9.5',
  fold: 'M8 2.5v11M1 8h4.5M3.5 5.75L5.75 8L3.5 10.25M15 8h-4.5M12.5 5.75L10.25 8l2.25 2.25',
  group: 'M8 2.75l5.5 3L8 8.75l-5.5-3zM2.25 9.5L8 12.75l5.75-3.25',
  frame: 'M2.5 6V3h3M13.5 6V3h-3M2.5 10v3h3M13.5 10v3h-3M5.5 8h5',
  pointer: 'M4.5 3v9l2.5-2.25L8.75 13.5l1.5-.75L8.6 9.25H12z',
  route: 'M4 14V2.75h8.5L10.5 5.75l2 3H4',
  fit: 'M2 3.5v9M14 3.5v9M4.5 8h7M6.5 6l-2 2l2 2M9.5 6l2 2l-2 2',
  follow: 'M13 3.5v9M2.5 8H10M7 5l3 3l-3 3',
  help: `${CIRCLE}M6.4 6.6a1.6 1.6 0 1 1 2.4 1.3q-.8.400-.8 1.1M8 10.4v1.2`,
  warning: 'M8 2.75L14 13H2zM8 6.5v3M8 10.4v1.2',
  error: `${CIRCLE}M6 6l4 4M10 6l-4 4`,
  previous: 'M10 4L6 8l4 4',
  next: 'M6 4l4 4l-4 4',
  expanded: 'M4 6l4 4l4-4',
  run: 'M5 3.25v9.5L12.5 8z',
  refetch: 'M12.6 9.5A4.75 4.75 0 1 1 12.2 5.8M12.75 2.5v3.75H9',
  override: 'M9 2.25L4 9h3.5L7 13.75L12 7H8.5z',
  history: `${CIRCLE}M8 4.75V8.2l2.25 1.4`,
  prettify:
    'M6 3Q4.25 3 4.25 4.75T2.5 8q1.75 1.5 1.75 3.25T6 13M10 3q1.75 0 1.75 1.75T13.5 8q-1.75 1.5-1.75 3.25T10 13',
  file: 'M4 2.5h5l3 3v8H4zM9 2.5v3h3',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name, size = 16 }: { name: IconName; size?: number }): ReactNode {
  return (
    <svg className="icon" width={size} height={size} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} fill="none" stroke="currentColor" strokeWidth="1.4" strokeLinejoin="round" />
    </svg>
  );
}

interface IconButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  icon: IconName;
  label: string;
  shortcut?: string;
}

export function IconButton({ icon, label, shortcut, className = '', ...button }: IconButtonProps): ReactNode {
  const title = shortcut ? `${label} (${shortcut})` : label;
  return (
    <button type="button" className={`icon-button ${className}`} aria-label={label} title={title} {...button}>
      <Icon name={icon} />
    </button>
  );
}
