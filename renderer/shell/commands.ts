import { useApp } from '../workbench/app-state';
import { menuNames, type Command } from './contribution';
import { formatKey, isMac, matchesKey } from './keys';
import { attempt } from './notifications';
import { contributed } from './registry';

/** Control keys that stay the window's inside a terminal. The others belong to the shell. */
const keptFromTerminal = /^[pj`,=0-9-]$/i;
/** The control keys that OS/161 reads. Each run focuses the console, so the window keeps its other keys there. */
const readByGuest = /^[cdhruwz]$/i;

export const keysOf = (command: Command): string[] =>
  (isMac ? command.macKeys : undefined) ?? command.keys ?? [];

export function isEnabled(command: Command): boolean {
  return (command.withoutProject || useApp.getState().project !== null) && (command.enabled?.() ?? true);
}

const findCommand = (id: string): Command | undefined =>
  contributed('commands').find((command) => command.id === id);

export function runCommand(id: string): void {
  const command = findCommand(id);
  if (command && isEnabled(command)) void attempt(() => command.run());
}

/** A command's first key, as people write it. */
export function keyHint(id: string): string | undefined {
  const command = findCommand(id);
  const [key] = command ? keysOf(command) : [];
  return key && formatKey(key);
}

/** For a tooltip: "Build (Ctrl+Shift+B)". */
export function withKeyHint(text: string, id: string): string {
  const hint = keyHint(id);
  return hint ? `${text} (${hint})` : text;
}

export interface CommandMenu {
  name: string;
  groups: Command[][];
}

export function commandMenus(): CommandMenu[] {
  return menuNames.map((name) => {
    const commands = contributed('commands').filter((command) => command.menu?.name === name);
    const numbers = [...new Set(commands.map((command) => command.menu?.group ?? 0))].sort((a, b) => a - b);
    return {
      name,
      groups: numbers.map((group) => commands.filter((command) => command.menu?.group === group)),
    };
  });
}

function belongsToTerminal(event: KeyboardEvent, isConsole: boolean): boolean {
  if (event.metaKey || /^F\d+$/.test(event.key) || (event.ctrlKey && event.shiftKey)) return false;
  if (isConsole) return !event.altKey && (!event.ctrlKey || readByGuest.test(event.key));
  return !(event.ctrlKey && keptFromTerminal.test(event.key));
}

export function handleCommandKey(event: KeyboardEvent): void {
  // AltGr types characters such as { and \ on many layouts, and Windows reports it as Ctrl+Alt.
  if (event.isComposing || !event.key || event.getModifierState('AltGraph')) return;
  const within = (selector: string): boolean =>
    event.target instanceof Element && event.target.closest(selector) !== null;
  if (within('.xterm') && belongsToTerminal(event, within('[data-view=console]'))) return;
  const bound = contributed('commands').filter(
    (command) =>
      !command.keysShownOnly &&
      (!command.editorOnly || within('.editor-host .cm-content')) &&
      keysOf(command).some((key) => matchesKey(event, key)),
  );
  if (bound.length === 0) return;
  const command = within('.dialog') ? undefined : bound.find(isEnabled);
  // Even with nothing to run, F5 or Ctrl+S must not reach the browser.
  if (command || event.key !== 'Escape') event.preventDefault();
  if (!command) return;
  event.stopPropagation();
  void attempt(() => command.run());
}
