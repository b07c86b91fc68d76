import { type ReactNode, useEffect, useState } from 'react';
import { IconButton } from './Icon';
import { showNotice } from './notice';

const CONFIRM_MS = 1200;

/** Chromium denies `navigator.clipboard` to a panel's frame. The copy command works in both browsers. */
function copyText(text: string): boolean {
  const write = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', write);
  const wasCopied = document.execCommand('copy');
  document.removeEventListener('copy', write);
  return wasCopied;
}

interface Props {
  label: string;
  text(): string;
  /** Shows the label in place of an icon. */
  isWorded?: boolean;
}

export function CopyButton({ label, text, isWorded }: Props): ReactNode {
  const [isCopied, setCopied] = useState(false);

  useEffect(() => {
    const timer = isCopied ? setTimeout(() => setCopied(false), CONFIRM_MS) : undefined;
    return () => clearTimeout(timer);
  }, [isCopied]);

  const copy = (): void => {
    if (copyText(text())) setCopied(true);
    else showNotice('The browser did not allow copying to the clipboard.');
  };

  return isWorded ? (
    <button type="button" className="button" onClick={copy}>
      {isCopied ? 'Copied' : label}
    </button>
  ) : (
    <IconButton icon={isCopied ? 'check' : 'copy'} label={label} onClick={copy} />
  );
}
