import type { ButtonHTMLAttributes, ReactNode } from 'react';
import { Icon, type IconName } from './Icon';
import { showNotice } from './notice';

interface Props extends ButtonHTMLAttributes<HTMLButtonElement> {
  label: string;
  /** With an icon, the label is not drawn. */
  icon?: IconName;
  /** Disables the button. */
  whyNot: string | undefined;
}

/** A button that stays in the tab order while it is disabled, and gives the reason on hover and when pressed. */
export function ActionButton({ label, icon, whyNot, className = '', ...button }: Props): ReactNode {
  const disabled: Partial<Props> | undefined = whyNot
    ? {
        'aria-disabled': true,
        title: `${label}: ${whyNot}`,
        popoverTarget: undefined,
        onClick: () => showNotice(whyNot),
      }
    : undefined;
  return (
    <button
      type="button"
      className={`${icon ? 'icon-button' : 'button'} ${className}`}
      aria-label={label}
      title={label}
      {...button}
      {...disabled}
    >
      {icon ? <Icon name={icon} /> : label}
    </button>
  );
}
