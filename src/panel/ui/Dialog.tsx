import './overlays.css';
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';

interface Props {
  title: string;
  confirmLabel: string;
  className?: string;
  /** Returns false to keep the dialog open. */
  onConfirm(): boolean;
  onClose(): void;
  children: ReactNode;
}

/** A modal question. The focus starts on its first field or, with none, on Cancel. */
export function Dialog({ title, confirmLabel, className = '', onConfirm, onClose, children }: Props): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const close = (): void => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      className={`dialog ${className}`}
      aria-labelledby={id}
      onClose={onClose}
      onKeyDown={(event) => {
        // Neither the panel's shortcuts nor DevTools' own should act behind it.
        event.stopPropagation();
      }}
    >
      <h2 id={id}>{title}</h2>
      {children}
      <div className="dialog-buttons">
        <button type="button" className="button" onClick={close}>
          Cancel
        </button>
        <button type="button" className="button primary" onClick={() => onConfirm() && close()}>
          {confirmLabel}
        </button>
      </div>
    </dialog>
  );
}
