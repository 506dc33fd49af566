import * as Radix from '@radix-ui/react-context-menu';
import { Fragment, useRef, type ReactElement, type ReactNode } from 'react';
import { attempt } from '../shell/notifications';

export interface MenuEntry {
  label: string;
  /** A key to show beside the label, already formatted. */
  hint?: string;
  disabled?: boolean;
  run(): unknown;
}

interface ContextMenuProps {
  /** Called as the menu opens. A line parts each group from the next. */
  groups(): MenuEntry[][];
  children: ReactElement;
}

function Entries({
  groups,
  onChoose,
}: Pick<ContextMenuProps, 'groups'> & { onChoose(entry: MenuEntry): void }): ReactNode {
  return groups()
    .filter((group) => group.length > 0)
    .map((group, index) => (
      <Fragment key={index}>
        {index > 0 && <Radix.Separator className="menu-separator" />}
        {group.map((entry) => (
          <Radix.Item
            key={entry.label}
            className="menu-item"
            disabled={entry.disabled}
            onSelect={() => onChoose(entry)}
          >
            {entry.label}
            <span className="muted" aria-hidden>
              {entry.hint}
            </span>
          </Radix.Item>
        ))}
      </Fragment>
    ));
}

export function ContextMenu({ groups, children }: ContextMenuProps): ReactNode {
  const chosen = useRef<MenuEntry>(undefined);
  // The entry runs once the menu has given the focus back, so that it may move the focus itself.
  const runChosen = (): void => {
    const entry = chosen.current;
    chosen.current = undefined;
    queueMicrotask(() => void attempt(() => entry?.run()));
  };
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild>{children}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content className="menu" onCloseAutoFocus={runChosen}>
          <Entries groups={groups} onChoose={(entry) => (chosen.current = entry)} />
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
