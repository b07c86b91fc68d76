import { type CSSProperties, type ReactNode, useId, useState } from 'react';
import { IconButton, type IconName } from './Icon';

/** A button with a small window under it, which the browser closes on Escape or a click elsewhere. */
export function Popover({ icon, label, children }: { icon: IconName; label: string; children: ReactNode }): ReactNode {
  const id = useId();
  const [place, setPlace] = useState<CSSProperties>();
  return (
    <>
      <IconButton
        icon={icon}
        label={label}
        popoverTarget={id}
        onClick={({ currentTarget }) => {
          const { bottom, left } = currentTarget.getBoundingClientRect();
          const sides = left > innerWidth / 2 ? '4px auto auto' : 'auto auto 4px';
          setPlace({ inset: `${bottom}px ${sides}`, maxHeight: `calc(100vh - ${bottom + 4}px)` });
        }}
      />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls in a low panel. */}
      <div id={id} className="popover" popover="auto" role="dialog" aria-label={label} tabIndex={0} style={place}>
        {place && children}
      </div>
    </>
  );
}
