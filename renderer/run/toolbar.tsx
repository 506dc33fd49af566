import { Cpu, Hammer, Play, Square } from 'lucide-react';
import type { ReactNode } from 'react';
import { runCommand, withKeyHint } from '../shell/commands';
import { focusView } from '../shell/layout';
import { attempt } from '../shell/notifications';
import { Button, IconButton } from '../widgets/button';
import { Select } from '../widgets/fields';
import { useProject } from '../workbench/app-state';
import { canStop, configure, selectedProgram, selectProgram, useBuild, useMachine } from './run';

export function RunButton(): ReactNode {
  const run = (): void => {
    runCommand('run.buildAndRun');
    focusView('console');
  };
  return (
    <Button
      variant="primary"
      icon={Play}
      title={withKeyHint('Save, build and boot', 'run.buildAndRun')}
      onClick={run}
    >
      Build &amp; Run
    </Button>
  );
}

export function BuildButton(): ReactNode {
  return (
    <Button
      variant="ghost"
      icon={Hammer}
      title={withKeyHint('Save, and build the kernel and every program', 'run.build')}
      onClick={() => runCommand('run.build')}
    >
      Build
    </Button>
  );
}

export function StopButton(): ReactNode {
  useMachine((machine) => machine.phase);
  useBuild((build) => build.progress !== null && !build.background);
  return (
    <Button
      variant="ghost"
      icon={Square}
      className="stop-button"
      disabled={!canStop()}
      title={withKeyHint('Stop the build and the machine', 'run.stop')}
      onClick={() => runCommand('run.stop')}
    >
      Stop
    </Button>
  );
}

export function Pickers(): ReactNode {
  const { configs, programs, settings } = useProject();
  const configOptions = configs.map((config) => ({ value: config, label: config }));
  const programOptions = programs.map(({ path }) => ({ value: path, label: path }));
  return (
    <div className="pickers">
      <Select
        label="Config"
        title="The kernel configuration, from kern/conf"
        value={settings.config ?? ''}
        options={settings.config ? configOptions : [{ value: '', label: 'Automatic' }, ...configOptions]}
        onChange={(config) => attempt(() => configure({ config: config || null }))}
      />
      <Select
        label="Program"
        title="What Build & Run starts once the kernel has booted"
        value={selectedProgram() ?? ''}
        options={[{ value: '', label: 'None: kernel menu' }, ...programOptions]}
        onChange={(program) => selectProgram(program || null)}
      />
      <IconButton
        icon={Cpu}
        label="Machine Settings"
        title="Machine Settings: RAM, CPUs, seed and disks"
        onClick={() => runCommand('run.machine')}
      />
    </div>
  );
}

/** A line along the toolbar's lower edge. */
export function BuildProgressBar(): ReactNode {
  const { progress, background } = useBuild();
  if (!progress || background) return null;
  const percent = progress.total > 0 ? Math.round((100 * progress.done) / progress.total) : undefined;
  return (
    <div className="build-progress" role="progressbar" aria-label="Build" aria-valuenow={percent}>
      <div style={{ width: `${Math.max(percent ?? 0, 2)}%` }} />
    </div>
  );
}
