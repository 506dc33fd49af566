import type { MenuItemConstructorOptions as Item } from 'electron';
import type { MenuModel } from '../protocol/app';

const separator: Item = { type: 'separator' };

/** On macOS the clipboard keys work only through these roles. Elsewhere Ctrl+C must reach the terminal. */
export const clipboardItems: Item[] = (['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({
  role,
  registerAccelerator: false,
}));

/** The window's own menus, with what each system expects around them. */
export function menuTemplate(model: MenuModel, isMac: boolean, choose: (command: string) => void): Item[] {
  const menus = new Map<string, Item[]>([
    ['File', []],
    ['Edit', []],
    ['View', []],
  ]);
  for (const { label, items } of model) {
    menus.set(
      label,
      items.map((item): Item => {
        if (item === 'separator') return separator;
        const { command, ...shown } = item;
        // A single & would mark the next letter as the item's key, and not be drawn.
        shown.label = shown.label.replaceAll('&', '&&');
        // The window handles its own keys. macOS ignores this flag, but skips a key that the page has taken.
        return { ...shown, registerAccelerator: false, click: () => choose(command) };
      }),
    );
  }
  menus.get('Edit')?.unshift(...clipboardItems, separator);
  menus
    .get('View')
    ?.push(separator, { role: 'togglefullscreen', accelerator: isMac ? 'Ctrl+Cmd+F' : 'Alt+F11' });
  if (!isMac) menus.get('File')?.push(separator, { role: 'quit' });

  const own = [...menus].map(([label, submenu]): Item => ({ label, submenu }));
  if (!isMac) return own;
  const isHelp = ({ label }: Item): boolean => label === 'Help';
  return [
    { role: 'appMenu' },
    ...own.filter((menu) => !isHelp(menu)),
    { role: 'windowMenu' },
    ...own.filter(isHelp),
  ];
}
