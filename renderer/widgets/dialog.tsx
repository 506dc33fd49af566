import * as Radix from '@radix-ui/react-dialog';
import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { IconButton } from './button';

interface DialogProps {
  title: string;
  size?: 'small' | 'medium' | 'large';
  /** The buttons. One of `type="submit"` is pressed by Enter, and calls `onSubmit`. */
  footer?: ReactNode;
  children?: ReactNode;
  onSubmit?(): void;
  onClose(): void;
}

export function Dialog({
  title,
  size = 'small',
  footer,
  children,
  onSubmit,
  onClose,
}: DialogProps): ReactNode {
  const [opener] = useState(document.activeElement);
  const restoreFocus = (event: Event): void => {
    event.preventDefault();
    if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
  };
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="backdrop" />
        <Radix.Content
          className={`dialog ${size}`}
          aria-describedby={undefined}
          onCloseAutoFocus={restoreFocus}
          // A stray click must not throw away a half-filled form.
          onInteractOutside={(event) => event.preventDefault()}
        >
          <form
            onSubmit={(event) => {
              event.preventDefault();
              event.stopPropagation();
              onSubmit?.();
            }}
          >
            <Radix.Title className="dialog-title">{title}</Radix.Title>
            <div className="dialog-body">{children}</div>
            {footer && <div className="dialog-footer">{footer}</div>}
          </form>
          <IconButton className="dialog-close" icon={X} label="Close dialog" onClick={onClose} />
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
