import { pickFrom } from '../palette/palette-state';
import type { Contribution } from '../shell/contribution';
import { showDialog } from '../shell/dialogs';
import { focusView } from '../shell/layout';
import { currentProject } from '../workbench/app-state';
import { BuildLog } from './build-log';
import { MachineDialog } from './machine-dialog';
import {
  build,
  buildAndRun,
  canStop,
  configure,
  followRuns,
  selectedProgram,
  selectProgram,
  stopRun,
} from './run';
import './run.css';
import { MachineStatus, RunStatus } from './status';
import { BuildButton, BuildProgressBar, Pickers, RunButton, StopButton } from './toolbar';

function run(): Promise<void> {
  // At the kernel's menu the next thing to do is to type. Otherwise it is usually to go on editing.
  if (selectedProgram() === null) focusView('console');
  return buildAndRun();
}

function chooseProgram(): void {
  const programs = [null, ...currentProject().programs.map(({ path }) => path)];
  pickFrom(
    'Choose the program to run',
    programs.map((path) => ({ label: path ?? 'None: kernel menu', run: () => selectProgram(path) })),
  );
}

function chooseConfig(): void {
  pickFrom(
    'Choose the kernel configuration',
    currentProject().configs.map((config) => ({ label: config, run: () => configure({ config }) })),
  );
}

const runMenu = { name: 'Run', group: 10 } as const;
const choiceMenu = { name: 'Run', group: 90 } as const;
const showMachine = (): Promise<void> => showDialog((close) => <MachineDialog close={() => close()} />);

export default {
  activate: followRuns,
  toolbar: [
    { order: 10, component: RunButton },
    { order: 20, component: BuildButton },
    { order: 40, component: StopButton },
    { order: 50, component: Pickers },
    { order: 99, component: BuildProgressBar },
  ],
  statusBar: [
    { order: 10, component: RunStatus },
    { order: 100, component: MachineStatus },
  ],
  panels: [{ id: 'build', title: 'Build', order: 20, keys: ['Mod+Shift+U'], component: BuildLog }],
  commands: [
    {
      id: 'run.buildAndRun',
      title: 'Build & Run',
      keys: ['Ctrl+F5'],
      menu: runMenu,
      run,
    },
    { id: 'run.build', title: 'Build', keys: ['Mod+Shift+B'], menu: runMenu, run: build },
    { id: 'run.stop', title: 'Stop', keys: ['Shift+F5'], menu: runMenu, enabled: canStop, run: stopRun },
    { id: 'run.program', title: 'Choose Program…', menu: choiceMenu, run: chooseProgram },
    { id: 'run.config', title: 'Choose Config…', menu: choiceMenu, run: chooseConfig },
    { id: 'run.machine', title: 'Machine Settings…', menu: choiceMenu, run: showMachine },
    { id: 'run.formatDisk', title: 'Format a Disk as SFS…', menu: choiceMenu, run: showMachine },
  ],
} satisfies Contribution;
