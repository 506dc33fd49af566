import { redo, selectAll, toggleComment, undo } from '@codemirror/commands';
import type { EditorView } from '@codemirror/view';
import type { ReactNode } from 'react';
import { runCommand } from '../shell/commands';
import type { Command, Contribution } from '../shell/contribution';
import { setPreference, usePreferences } from '../theme/preferences';
import { saveAll, saveDocument } from './disk';
import { editorView, useCursor, useDocuments } from './documents';
import './editor.css';
import { settleConflict } from './file-banner';
import { openFind } from './find-panel';
import { closeTabs } from './lifecycle';
import { activeEditor, focusEditor, travel, useHistory } from './navigation';
import { languageOf } from './syntax';
import { activateTab } from './tab-strip';
import { activeFile, activeTabOf, tabId, useActiveFile, useTabs } from './tabs';

function FileStatus(): ReactNode {
  const path = useActiveFile();
  const format = useDocuments((all) => all[path ?? '']?.format);
  const { line, column, selected } = useCursor();
  if (!path || !format) return null;
  return (
    <>
      <button className="status-item" title="Go to Line" onClick={() => runCommand('go.line')}>
        Ln {line}, Col {column}
        {selected > 0 && ` (${selected} selected)`}
      </button>
      {[format.encoding, format.lineEnd, languageOf(path).name].map((text) => (
        <span key={text} className="status-item fixed">
          {text}
        </span>
      ))}
    </>
  );
}

const hasEditor = (): boolean => activeEditor() !== null;
const hasTab = (): boolean => useTabs.getState().tabs.length > 0;

async function save(path: string): Promise<void> {
  if (await saveDocument(path)) return;
  const { onDisk, saveError } = useDocuments.getState()[path] ?? {};
  if (onDisk === 'changed' && !saveError) await settleConflict(path);
}

/** A mouse's own back and forward buttons would otherwise leave the page, and so would a dropped file. */
function keepMouseInWindow(): void {
  addEventListener('mouseup', (event) => {
    const command = { 3: 'go.back', 4: 'go.forward' }[event.button];
    if (!command) return;
    event.preventDefault();
    runCommand(command);
  });
  for (const type of ['dragover', 'drop'] as const) {
    addEventListener(type, (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  }
}

function stepTab(step: number): void {
  const { tabs, recent } = useTabs.getState();
  const index = tabs.findIndex((tab) => tabId(tab) === recent[0]);
  activateTab(tabs[(index + step + tabs.length) % tabs.length]);
}

/** A command whose key CodeMirror or the browser handles, listed for the menus and the palette. */
function editing(
  id: string,
  title: string,
  key: string,
  group: number,
  run: (view: EditorView) => unknown,
): Command {
  return {
    id: `edit.${id}`,
    title,
    keys: [key],
    keysShownOnly: true,
    menu: { name: 'Edit', group },
    enabled: hasEditor,
    run: () => {
      editorView.focus();
      return run(editorView);
    },
  };
}

async function paste(view: EditorView): Promise<void> {
  const text = await navigator.clipboard.readText();
  view.dispatch(view.state.replaceSelection(text), { userEvent: 'input.paste', scrollIntoView: true });
}

function copy(view: EditorView): Promise<void> {
  const { state } = view;
  return navigator.clipboard.writeText(
    state.selection.ranges.map(({ from, to }) => state.sliceDoc(from, to)).join('\n'),
  );
}

async function cut(view: EditorView): Promise<void> {
  await copy(view);
  view.dispatch(view.state.replaceSelection(''), { userEvent: 'delete.cut' });
}

const clipboard = [
  editing('cut', 'Cut', 'Mod+X', 20, cut),
  editing('copy', 'Copy', 'Mod+C', 20, copy),
  editing('paste', 'Paste', 'Mod+V', 20, paste),
].map(
  // The desktop's Edit menu has the system's own clipboard items.
  (command): Command => ({
    ...command,
    inEditorMenu: true,
    category: 'Edit',
    menu: window.ide161 ? undefined : command.menu,
  }),
);

const fileMenu = { name: 'File', group: 30 } as const;
const closeMenu = { name: 'File', group: 50 } as const;
const goMenu = { name: 'Go', group: 10 } as const;
const findMenu = { name: 'Edit', group: 30 } as const;

const commands: Command[] = [
  {
    id: 'file.save',
    title: 'Save',
    keys: ['Mod+S'],
    menu: fileMenu,
    enabled: hasEditor,
    run: () => save(activeFile() ?? ''),
  },
  { id: 'file.saveAll', title: 'Save All', keys: ['Mod+Alt+S'], menu: fileMenu, run: saveAll },
  {
    id: 'file.close',
    title: 'Close Tab',
    // A browser keeps Ctrl+W for its own tabs.
    keys: window.ide161 ? ['Mod+W', 'Ctrl+F4'] : ['Alt+W'],
    macKeys: window.ide161 ? ['Mod+W'] : ['Ctrl+W'],
    menu: closeMenu,
    enabled: hasTab,
    run: async () => {
      await closeTabs([activeTabOf(useTabs.getState()) ?? []].flat());
      focusEditor();
    },
  },
  {
    id: 'file.closeAll',
    title: 'Close All Tabs',
    menu: closeMenu,
    enabled: hasTab,
    run: () => closeTabs(useTabs.getState().tabs),
  },
  editing('undo', 'Undo', 'Mod+Z', 10, undo),
  editing('redo', 'Redo', 'Mod+Shift+Z', 10, redo),
  ...clipboard,
  { ...editing('selectAll', 'Select All', 'Mod+A', 20, selectAll), menu: clipboard[0].menu },
  editing('comment', 'Toggle Comment', 'Mod+/', 50, toggleComment),
  {
    id: 'edit.find',
    title: 'Find',
    keys: ['Mod+F'],
    menu: findMenu,
    enabled: hasEditor,
    run: () => openFind(editorView, false),
  },
  {
    id: 'edit.replace',
    title: 'Replace',
    keys: ['Mod+H'],
    macKeys: ['Mod+Alt+F'],
    menu: findMenu,
    enabled: hasEditor,
    run: () => openFind(editorView, true),
  },
  {
    id: 'go.back',
    title: 'Back',
    keys: ['Alt+ArrowLeft', 'Ctrl+Alt+-'],
    macKeys: ['Ctrl+-'],
    menu: goMenu,
    enabled: () => useHistory.getState().back.length > 0,
    run: () => travel('back'),
  },
  {
    id: 'go.forward',
    title: 'Forward',
    keys: ['Alt+ArrowRight', 'Ctrl+Shift+-'],
    macKeys: ['Ctrl+Shift+-'],
    menu: goMenu,
    enabled: () => useHistory.getState().forward.length > 0,
    run: () => travel('forward'),
  },
  {
    id: 'go.nextTab',
    title: 'Next Tab',
    keys: window.ide161 ? ['Ctrl+PageDown', 'Ctrl+Tab'] : ['Alt+PageDown'],
    menu: { name: 'Go', group: 50 },
    enabled: hasTab,
    run: () => stepTab(1),
  },
  {
    id: 'go.previousTab',
    title: 'Previous Tab',
    keys: window.ide161 ? ['Ctrl+PageUp', 'Ctrl+Shift+Tab'] : ['Alt+PageUp'],
    menu: { name: 'Go', group: 50 },
    enabled: hasTab,
    run: () => stepTab(-1),
  },
  {
    id: 'view.editor',
    title: 'Focus Editor',
    category: 'View',
    keys: ['Mod+1'],
    enabled: hasEditor,
    run: focusEditor,
  },
  {
    id: 'view.wordWrap',
    title: 'Toggle Word Wrap',
    keys: ['Alt+Z'],
    menu: { name: 'View', group: 50 },
    run: () => setPreference('wordWrap', !usePreferences.getState().wordWrap),
  },
];

export default {
  activate: keepMouseInWindow,
  commands,
  statusBar: [{ order: 150, component: FileStatus }],
} satisfies Contribution;
