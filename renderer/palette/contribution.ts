import { activeEditor, openLocation } from '../editor/navigation';
import { useTabs } from '../editor/tabs';
import { isEnabled, keyHint } from '../shell/commands';
import type { Contribution, PaletteItem } from '../shell/contribution';
import { contributed } from '../shell/registry';
import { call, on } from '../workbench/connection';
import { baseName, parentOf } from '../workbench/paths';
import { fuzzyFilter, openPalette } from './palette-state';
import './palette.css';

let allFiles: Promise<string[]> | undefined;
let lastCommands: string[] = [];

function filesNow(): Promise<string[]> {
  allFiles ??= call('files.all');
  allFiles.catch(() => (allFiles = undefined));
  return allFiles;
}

/** Takes `main.c:12:5` too, as a compiler writes it. */
async function fileItems(query: string): Promise<PaletteItem[]> {
  const [, name, line, column] = /^(.*?)(?::(\d*)(?::(\d*))?:?)?$/s.exec(query) ?? [];
  const place = { line: Number(line) || undefined, column: Number(column) || undefined };
  const open = useTabs.getState().recent.flatMap((id) => /^file:(.*)/.exec(id)?.[1] ?? []);
  // With nothing typed, Enter goes back to the file before this one.
  const files = new Set([...open.slice(1), ...open.slice(0, 1), ...(await filesNow())]);
  const items = [...files].map((file) => ({
    file,
    label: baseName(file),
    detail: parentOf(file),
    hint: open.includes(file) ? 'open' : undefined,
    run: () => openLocation({ file, ...place }),
  }));
  return fuzzyFilter(items, name.replaceAll('\\', '/'));
}

function commandItems(query: string): PaletteItem[] {
  const items = contributed('commands')
    .filter((command) => isEnabled(command) && command.id !== 'view.commands')
    .map((command) => ({
      id: command.id,
      label: [command.category ?? command.menu?.name, command.title].filter(Boolean).join(': '),
      hint: keyHint(command.id),
      run: () => {
        lastCommands = [...lastCommands, command.id].slice(-20);
        return command.run();
      },
    }));
  items.sort(
    (a, b) =>
      lastCommands.lastIndexOf(b.id) - lastCommands.lastIndexOf(a.id) || a.label.localeCompare(b.label),
  );
  return fuzzyFilter(items, query);
}

function lineItems(query: string): PaletteItem[] {
  const editor = activeEditor();
  const [, line, column] = /^(\d+)(?:[:,](\d*))?$/.exec(query)?.map(Number) ?? [];
  if (!editor || !line) return [];
  const place = { file: editor.path, line: Math.min(line, editor.view.state.doc.lines), column: column || 1 };
  return [{ label: `Go to line ${place.line}`, detail: editor.path, run: () => openLocation(place) }];
}

export default {
  activate: () => {
    on('files.changed', () => (allFiles = undefined));
    addEventListener('focus', () => (allFiles = undefined));
  },
  paletteModes: [
    {
      prefix: '',
      placeholder: 'Go to a file, or type > for commands, @ for symbols, : for a line',
      empty: 'No file has such a name.',
      items: fileItems,
    },
    { prefix: '>', placeholder: 'Run a command', empty: 'No command has such a name.', items: commandItems },
    {
      prefix: ':',
      placeholder: 'Go to a line',
      empty: 'Type the number of a line in the open file.',
      items: lineItems,
    },
  ],
  commands: [
    {
      id: 'view.commands',
      title: 'Command Palette…',
      keys: ['Mod+Shift+P', 'F1'],
      menu: { name: 'View', group: 10 },
      withoutProject: true,
      run: () => openPalette('>'),
    },
    {
      id: 'go.file',
      title: 'Go to File…',
      keys: ['Mod+P', 'Mod+E'],
      menu: { name: 'Go', group: 20 },
      run: () => openPalette(),
    },
    {
      id: 'go.line',
      title: 'Go to Line…',
      keys: ['Ctrl+G'],
      menu: { name: 'Go', group: 20 },
      enabled: () => activeEditor() !== null,
      run: () => openPalette(':'),
    },
  ],
} satisfies Contribution;
