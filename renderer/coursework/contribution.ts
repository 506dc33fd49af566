import { Cable, GraduationCap, PackageCheck } from 'lucide-react';
import type { Contribution } from '../api';
import { AssignmentActions, AssignmentView } from './assignment-view';
import { followCoursework, openHandIn, openWiring, runCheck } from './coursework';
import './coursework.css';
import { HandInTab } from './hand-in-tab';
import { newSystemCall } from './new-call-dialog';
import { WiringTab } from './wiring-tab';

const category = 'Assignment';

export default {
  activate: followCoursework,
  sideViews: [
    {
      id: 'assignment',
      title: 'Assignment',
      order: 50,
      icon: GraduationCap,
      keys: ['Mod+Shift+A'],
      component: AssignmentView,
      actions: AssignmentActions,
    },
  ],
  tabKinds: [
    { kind: 'system-calls', icon: Cable, wide: true, component: WiringTab },
    { kind: 'hand-in', icon: PackageCheck, wide: true, component: HandInTab },
  ],
  commands: [
    {
      id: 'coursework.check',
      title: 'Check Assignment',
      category,
      menu: { name: 'Run', group: 80 },
      run: runCheck,
    },
    {
      id: 'coursework.handIn',
      title: 'Hand In…',
      category,
      menu: { name: 'Run', group: 80 },
      run: openHandIn,
    },
    {
      id: 'coursework.wiring',
      title: 'System Call Table',
      category,
      menu: { name: 'View', group: 15 },
      run: openWiring,
    },
    {
      id: 'coursework.newCall',
      title: 'New System Call…',
      category,
      menu: { name: 'File', group: 10 },
      run: newSystemCall,
    },
  ],
} satisfies Contribution;
