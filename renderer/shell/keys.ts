// Keys are written as in `Mod+Shift+P`, where Mod is Ctrl, or Cmd on a Mac.

/** The keyboard's system, which over SSH is not the workbench's. */
export const isMac = /Mac/.test(navigator.userAgent);

const keysByCode: Record<string, string> = {
  Backquote: '`',
  Minus: '-',
  Equal: '=',
  Comma: ',',
  Period: '.',
  Slash: '/',
  Backslash: '\\',
};
const keyLabels: Record<string, string> = { ArrowLeft: '←', ArrowRight: '→', ArrowUp: '↑', ArrowDown: '↓' };
const macLabels: Record<string, string> = { Mod: '⌘', Ctrl: '⌃', Alt: '⌥', Shift: '⇧' };

/** The letter on the key, or its place on a US keyboard where the layout or a modifier gives another. */
function namesOf(event: KeyboardEvent): string[] {
  const key = event.key.toLowerCase();
  if (/^([a-z]|.{2,})$/.test(key) && key !== 'dead') return [key];
  return [key, (keysByCode[event.code] ?? event.code.replace(/^(Key|Digit)/, '')).toLowerCase()];
}

export function matchesKey(event: KeyboardEvent, binding: string): boolean {
  const parts = binding.split('+');
  const has = (modifier: string): boolean => parts.includes(modifier);
  return (
    event.ctrlKey === (has('Ctrl') || (has('Mod') && !isMac)) &&
    event.metaKey === (has('Mod') && isMac) &&
    event.altKey === has('Alt') &&
    event.shiftKey === has('Shift') &&
    namesOf(event).includes(parts[parts.length - 1].toLowerCase())
  );
}

export function formatKey(binding: string): string {
  const parts = binding.split('+').map((part) => keyLabels[part] ?? part);
  return isMac
    ? parts.map((part) => macLabels[part] ?? part).join('')
    : parts.join('+').replace('Mod', 'Ctrl');
}

export function toAccelerator(binding: string): string {
  return binding.replace('Mod', 'CmdOrCtrl').replace('Arrow', '');
}
