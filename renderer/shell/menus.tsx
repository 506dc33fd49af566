// The same menus in two forms: the system's own on the desktop, and a button in a browser.
import * as Radix from '@radix-ui/react-dropdown-menu';
import { ChevronRight, Menu } from 'lucide-react';
import { Fragment, useRef, type ReactNode } from 'react';
import type { MenuModel } from '../../main/protocol/app';
import { useApp } from '../workbench/app-state';
import { commandMenus, isEnabled, keyHint, keysOf, runCommand } from './commands';
import type { Command } from './contribution';
import { isMac, toAccelerator } from './keys';

/** On a Mac a text field has no undo of its own: its keys arrive as these menu items. */
const fieldCommands = new Map([
  ['edit.undo', 'undo'],
  ['edit.redo', 'redo'],
]);

/** A Mac's menu takes any key that the page leaves, so it must not know those meant for the editor alone. */
const showsKey = ({ id, editorOnly, keysShownOnly }: Command): boolean =>
  !isMac || fieldCommands.has(id) || !(editorOnly || keysShownOnly);

export function obeyNativeMenu(id: string): void {
  const inField = document.activeElement?.matches('input, textarea') && fieldCommands.get(id);
  if (inField) document.execCommand(inField);
  else if (!document.querySelector('.dialog')) runCommand(id);
}

export function nativeMenuModel(): MenuModel {
  const hasProject = useApp.getState().project !== null;
  const toItem = (command: Command): MenuModel[number]['items'][number] => ({
    label: command.title,
    command: command.id,
    accelerator: showsKey(command) ? keysOf(command).map(toAccelerator)[0] : undefined,
    enabled: hasProject || command.withoutProject === true,
  });
  return commandMenus().map(({ name, groups }) => ({
    label: name,
    items: groups.flatMap((group) => ['separator' as const, ...group.map(toItem)]).slice(1),
  }));
}

function MenuItems({ groups, onChoose }: { groups: Command[][]; onChoose(id: string): void }): ReactNode {
  return groups.map((group, index) => (
    <Fragment key={index}>
      {index > 0 && <Radix.Separator className="menu-separator" />}
      {group.map((command) => (
        <Radix.Item
          key={command.id}
          className="menu-item"
          disabled={!isEnabled(command)}
          onSelect={() => onChoose(command.id)}
        >
          {command.title}
          <span className="muted" aria-hidden>
            {keyHint(command.id)}
          </span>
        </Radix.Item>
      ))}
    </Fragment>
  ));
}

export function MenuButton(): ReactNode {
  const chosen = useRef('');
  // The command runs once the menu has given the focus back, so that it may move the focus itself.
  const runChosen = (): void => {
    const id = chosen.current;
    chosen.current = '';
    queueMicrotask(() => runCommand(id));
  };
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger className="activity" aria-label="Menu" title="Menu">
        <Menu size={19} strokeWidth={1.6} />
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content className="menu" align="start" alignOffset={4} onCloseAutoFocus={runChosen}>
          {commandMenus().map(({ name, groups }) => (
            <Radix.Sub key={name}>
              <Radix.SubTrigger className="menu-item">
                {name}
                <ChevronRight size={14} />
              </Radix.SubTrigger>
              <Radix.Portal>
                <Radix.SubContent className="menu" sideOffset={4} alignOffset={-5}>
                  <MenuItems groups={groups} onChoose={(id) => (chosen.current = id)} />
                </Radix.SubContent>
              </Radix.Portal>
            </Radix.Sub>
          ))}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
