import { Files } from 'lucide-react';
import type { Contribution } from '../shell/contribution';
import { FilesActions, FilesView } from './files-view';
import './files.css';
import { createEntry } from './operations';
import { followTree } from './tree-state';
import { chooseUndo } from './undo';

const menu = { name: 'File', group: 10 } as const;

export default {
  activate: followTree,
  sideViews: [
    {
      id: 'files',
      title: 'Files',
      order: 10,
      icon: Files,
      keys: ['Mod+Shift+E'],
      component: FilesView,
      actions: FilesActions,
    },
  ],
  commands: [
    // A browser keeps Ctrl+N for its own windows.
    {
      id: 'file.new',
      title: 'New File…',
      keys: [window.ide161 ? 'Mod+N' : 'Mod+Alt+N'],
      menu,
      run: () => createEntry('file'),
    },
    { id: 'file.newFolder', title: 'New Folder…', menu, run: () => createEntry('folder') },
    {
      id: 'file.undo',
      title: 'Undo a Delete or Replace…',
      menu: { name: 'Edit', group: 10 },
      run: chooseUndo,
    },
  ],
} satisfies Contribution;
