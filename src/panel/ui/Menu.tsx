import './overlays.css';
import { type CSSProperties, type KeyboardEvent, type ReactNode, useId, useRef, useState } from 'react';
import { ActionButton } from './ActionButton';
import type { IconName } from './Icon';

export interface MenuItem {
  key: string;
  content: ReactNode;
  title?: string;
  /** Given for items of which one at most applies. */
  isChecked?: boolean;
  onPick(): void;
}

interface Props {
  icon: IconName;
  label: string;
  whyNot: string | undefined;
  items: MenuItem[];
  width: number;
  className?: string;
}

const MARGIN = 4;
/** With less room than this under its button, the menu stands on the panel's lower edge instead. */
const MIN_HEIGHT = 130;

function placeNear(button: Element, width: number): CSSProperties {
  const { left, bottom } = button.getBoundingClientRect();
  const across = { width, left: Math.max(MARGIN, Math.min(left, innerWidth - width - MARGIN)), right: 'auto' };
  const room = innerHeight - bottom - MARGIN;
  return room < MIN_HEIGHT
    ? { ...across, top: 'auto', bottom: MARGIN }
    : { ...across, top: bottom, bottom: 'auto', maxHeight: room };
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const items = [...event.currentTarget.querySelectorAll('button')];
  const current = items.indexOf(event.target as HTMLButtonElement);
  const index = { ArrowUp: current - 1, ArrowDown: current + 1, Home: 0, End: -1 }[event.key];
  if (event.key === 'Tab') event.currentTarget.hidePopover();
  if (index === undefined) return;
  event.preventDefault();
  items.at(index % items.length)?.focus();
}

export function Menu({ items, width, ...button }: Props): ReactNode {
  const id = useId();
  const menu = useRef<HTMLDivElement>(null);
  const [place, setPlace] = useState<CSSProperties>();
  return (
    <>
      <ActionButton
        {...button}
        aria-haspopup="menu"
        popoverTarget={id}
        onClick={({ currentTarget }) => setPlace(placeNear(currentTarget, width))}
      />
      <div
        ref={menu}
        id={id}
        className="popover menu"
        popover="auto"
        role="menu"
        aria-label={button.label}
        style={place}
        onKeyDown={moveFocus}
        onToggle={({ newState, currentTarget }) =>
          newState === 'open' && currentTarget.querySelector('button')?.focus()
        }
      >
        {items.map(({ key, content, title, isChecked, onPick }) => (
          <button
            key={key}
            type="button"
            title={title}
            {...(isChecked === undefined ? { role: 'menuitem' } : { role: 'menuitemradio', 'aria-checked': isChecked })}
            onClick={() => {
              menu.current?.hidePopover();
              onPick();
            }}
          >
            {content}
          </button>
        ))}
      </div>
    </>
  );
}
