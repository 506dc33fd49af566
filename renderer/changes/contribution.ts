import { FileDiff, GitCompareArrows } from 'lucide-react';
import { activeEditor } from '../editor/navigation';
import { activeFile } from '../editor/tabs';
import type { Contribution } from '../shell/contribution';
import { followChanges, openDiff, useChanges } from './changes';
import { ChangesView } from './changes-view';
import './changes.css';
import { DiffTab } from './diff-tab';

export default {
  activate: followChanges,
  sideViews: [
    {
      id: 'changes',
      title: 'Changes',
      order: 30,
      icon: GitCompareArrows,
      keys: ['Ctrl+Shift+G'],
      component: ChangesView,
      useBadge: () => useChanges(({ changes }) => changes.size),
    },
  ],
  tabKinds: [{ kind: 'diff', icon: FileDiff, wide: true, component: DiffTab }],
  commands: [
    {
      id: 'file.showChanges',
      title: 'Compare with Original',
      menu: { name: 'File', group: 40 },
      inEditorMenu: true,
      enabled: () => activeEditor()?.path.startsWith('.ide161/') === false,
      run: () => openDiff(activeFile() ?? ''),
    },
  ],
} satisfies Contribution;
