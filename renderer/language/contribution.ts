import { closeCompletion, startCompletion } from '@codemirror/autocomplete';
import type { EditorView } from '@codemirror/view';
import { activeEditor, openPalette, type Command, type Contribution } from '../api';
import { checkOpenFiles } from './checking';
import { completion } from './completion';
import { definitionLinks, goToDefinition } from './definition';
import { CheckStatus, dimming } from './dimming';
import { hover, showHoverAtCursor } from './hover';
import './language.css';
import { Outline } from './outline';
import { parameterHints, showParameterHint } from './parameter-hints';
import { openReference, referenceTab } from './reference-tab';
import { findReferences, ReferencesPanel, useReferences } from './references';
import { isSource } from './requests';
import { symbolModes } from './symbol-search';

/** For a command about the cursor in a C or assembly file. */
function inSource(run: (path: string, view: EditorView) => unknown): Pick<Command, 'enabled' | 'run'> {
  return {
    enabled: () => isSource(activeEditor()?.path),
    run: () => {
      const editor = activeEditor();
      if (!editor) return undefined;
      closeCompletion(editor.view);
      editor.view.focus();
      return run(editor.path, editor.view);
    },
  };
}

const symbolMenu = { name: 'Go', group: 25 } as const;
const nameMenu = { name: 'Go', group: 35 } as const;
const helpMenu = { name: 'Edit', group: 60 } as const;

const commands: Command[] = [
  {
    id: 'language.definition',
    title: 'Go to Definition',
    keys: ['F12'],
    menu: nameMenu,
    inEditorMenu: true,
    ...inSource(goToDefinition),
  },
  {
    id: 'language.references',
    title: 'Find References',
    keys: ['Shift+F12'],
    menu: nameMenu,
    inEditorMenu: true,
    ...inSource(findReferences),
  },
  {
    id: 'language.fileSymbols',
    title: 'Go to Symbol in File…',
    keys: ['Mod+Shift+O'],
    menu: symbolMenu,
    ...inSource(() => openPalette('@')),
  },
  {
    id: 'language.projectSymbols',
    title: 'Go to Symbol in Project…',
    // A browser keeps Ctrl+T for its own tabs.
    keys: window.ide161 ? ['Mod+T'] : ['Alt+T'],
    macKeys: window.ide161 ? ['Mod+T'] : ['Ctrl+T'],
    menu: symbolMenu,
    run: () => openPalette('#'),
  },
  {
    id: 'language.complete',
    title: 'Suggest Completions',
    keys: ['Ctrl+Space'],
    keysShownOnly: true,
    menu: helpMenu,
    ...inSource((_path, view) => startCompletion(view)),
  },
  {
    id: 'language.hover',
    title: 'Show Declaration',
    keys: ['Mod+K'],
    editorOnly: true,
    menu: helpMenu,
    ...inSource((_path, view) => showHoverAtCursor(view)),
  },
  { id: 'language.parameters', title: 'Show Parameters', menu: helpMenu, ...inSource(showParameterHint) },
  {
    id: 'language.reference',
    title: 'System Calls and Error Codes',
    menu: { name: 'Help', group: 10 },
    run: openReference,
  },
];

export default {
  activate: checkOpenFiles,
  commands,
  editorExtension: (path) =>
    isSource(path)
      ? [completion, parameterHints, hover, definitionLinks, dimming].map((extension) => extension(path))
      : [],
  paletteModes: symbolModes,
  fileSections: [Outline],
  statusBar: [{ order: 140, component: CheckStatus }],
  tabKinds: [referenceTab],
  panels: [
    {
      id: 'references',
      title: 'References',
      order: 40,
      component: ReferencesPanel,
      useAvailable: () => useReferences(({ found }) => found !== undefined),
    },
  ],
} satisfies Contribution;
