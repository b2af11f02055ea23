import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Icon } from "./controls";

interface DialogProps {
  title: string;
  onClose(): void;
  children: ComponentChildren;
}

/** It starts in its first field, or else on itself: a key that is still held down must confirm nothing. */
export function Dialog({ title, onClose, children }: DialogProps): JSX.Element {
  const [ref, id] = [useRef<HTMLDialogElement>(null), useId()];
  useLayoutEffect(() => {
    const [dialog, opener] = [ref.current!, document.activeElement as HTMLElement | null];
    dialog.showModal();
    const field = dialog.querySelector<HTMLInputElement>("input[type=text], input[type=search]");
    (field ?? dialog).focus();
    // So that typing replaces what it was filled with.
    field?.select();
    return () => {
      dialog.close();
      opener?.focus({ preventScroll: true });
    };
  }, []);
  const closeOnBackdrop = ({ target, detail, offsetX }: MouseEvent): void => {
    const isOnScrollbar = offsetX >= ref.current!.clientWidth && offsetX <= ref.current!.offsetWidth;
    if (target === ref.current && detail === 1 && !isOnScrollbar) onClose();
  };
  return (
    <dialog ref={ref} aria-labelledby={id} tabIndex={-1} onCancel={onClose} onMouseDown={closeOnBackdrop}>
      <div class="dialog-head">
        <h2 id={id}>{title}</h2>
        <button type="button" class="button icon-only" aria-label="Close" onClick={onClose}>
          <Icon name="close" />
        </button>
      </div>
      <div class="dialog-body">{children}</div>
    </dialog>
  );
}
