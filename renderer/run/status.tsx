import type { ReactNode } from 'react';
import type { BuildSummary } from '../../main/protocol/build';
import { runCommand } from '../shell/commands';
import { formatBytes, plural } from '../widgets/format';
import { Spinner } from '../widgets/states';
import { useProject } from '../workbench/app-state';
import { useBuild, useMachine } from './run';

function describeBuild({
  ok,
  cancelled,
  config,
  version,
  compiled,
  seconds,
  failedPrograms,
}: BuildSummary): string[] {
  if (cancelled) return [];
  if (!ok) return ['Build failed'];
  const failures = failedPrograms.length > 0 ? [`${plural(failedPrograms.length, 'program')} failed`] : [];
  return [
    `${config} #${version}`,
    compiled > 0 ? `built in ${seconds.toFixed(1)} s` : 'up to date',
    ...failures,
  ];
}

export function RunStatus(): ReactNode {
  const { phase, debugging } = useMachine();
  const { progress, background, last } = useBuild();
  const steps = progress?.total ? ` ${progress.done} of ${progress.total}` : '';
  if (progress && !background) {
    return (
      <span className="status-item">
        <Spinner size={12} />
        <span className="truncate">Building{steps || '…'}</span>
      </span>
    );
  }
  const state = phase !== 'running' ? [] : [debugging ? 'Debugging' : 'Running'];
  const parts = [
    ...state,
    ...(last ? describeBuild(last) : []),
    ...(steps ? [`other programs:${steps}`] : []),
  ];
  const light = phase === 'running' ? 'on' : last?.ok === false ? 'failed' : 'off';
  return (
    <span className="status-item" role="status" aria-label="Run status">
      <span className={`power-light ${light}`} />
      <span className="truncate">{parts.join(' · ') || 'Ready'}</span>
    </span>
  );
}

/** Shows only what differs from sys161.conf, since that is easy to forget. */
export function MachineStatus(): ReactNode {
  const { ramBytes, cpus, seed } = useProject().settings;
  const parts = [
    ramBytes && `${formatBytes(ramBytes)} RAM`,
    cpus && plural(cpus, 'CPU'),
    seed !== undefined && `seed ${seed}`,
  ].filter(Boolean);
  return (
    parts.length > 0 && (
      <button className="status-item" title="Machine Settings" onClick={() => runCommand('run.machine')}>
        {parts.join(' · ')}
      </button>
    )
  );
}
