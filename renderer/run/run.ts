// Building and running, as the window sees them.
import { create } from 'zustand';
import type { BuildState, BuildSummary } from '../../main/protocol/build';
import type { MachineState } from '../../main/protocol/machine';
import type { SettingsChange } from '../../main/protocol/project';
import { saveAll } from '../editor/disk';
import { activeFile, onActiveFileChange } from '../editor/tabs';
import { buildSource, setProblems } from '../problems/problems';
import { showConsole, showPanel } from '../shell/layout';
import { attempt, notify, reportError } from '../shell/notifications';
import { currentProject, useApp, useStart } from '../workbench/app-state';
import { call, on, onReconnect } from '../workbench/connection';
import { holdFileChanges } from '../workbench/file-changes';
import { isWithin } from '../workbench/paths';

const maxLogLines = 5000;
/** A rerun after a small edit is on screen by then. */
const rerunMs = 400;

export const useBuild = create<BuildState & { log: string[] }>(() => ({
  progress: null,
  background: false,
  last: null,
  log: [],
}));
export const useMachine = create<MachineState>(() => ({
  run: 0,
  phase: 'off',
  debugging: false,
  program: null,
  ending: null,
}));

/** Null until the user or the first build has chosen one. */
export const selectedConfig = (): string | null => currentProject().settings.config ?? null;

/** Null for the kernel's menu alone. */
export function selectedProgram(): string | null {
  const { programs, settings } = currentProject();
  return programs.find(({ path }) => path === settings.program)?.path ?? null;
}

export async function configure(change: SettingsChange): Promise<void> {
  useApp.setState({ project: await call('project.configure', change) });
}

export function selectProgram(program: string | null): Promise<void> {
  // Shown at once, so that a run which follows straight away takes it.
  const project = currentProject();
  useApp.setState({
    project: { ...project, settings: { ...project.settings, program: program ?? undefined } },
  });
  return attempt(() => configure({ program }));
}

function followFile(path: string | null): void {
  const owners = currentProject().programs.filter(({ folder }) => path && isWithin(path, folder));
  const [program] = owners.sort((a, b) => b.folder.length - a.folder.length);
  if (program && program.path !== selectedProgram()) void selectProgram(program.path);
}

async function saveForBuild(): Promise<boolean> {
  const isSaved = await saveAll();
  if (!isSaved)
    notify({ tone: 'info', message: 'Nothing was built, because the file in front is not saved.' });
  return isSaved;
}

/** Saves, builds, boots and runs. Resolves once the machine has started, or could not. */
export async function buildAndRun({ debug = false, program = selectedProgram() } = {}): Promise<void> {
  holdFileChanges(rerunMs);
  if (!(await saveForBuild())) return;
  showConsole();
  await call('machine.run', { program, debug });
}

export async function build(): Promise<void> {
  if (!(await saveForBuild())) return;
  showPanel('build');
  const { failedPrograms } = await call('build.start');
  if (failedPrograms.length > 0) showPanel('problems');
}

export function canStop(): boolean {
  const { progress, background } = useBuild.getState();
  return ['building', 'running'].includes(useMachine.getState().phase) || (progress !== null && !background);
}

export const stopRun = (): Promise<void> => call('machine.stop');

function showSummary(last: BuildSummary | null): void {
  if (last?.cancelled) return;
  setProblems(buildSource, last?.diagnostics ?? []);
}

async function fetchBuildState(): Promise<void> {
  const state = await call('build.state');
  useBuild.setState(state);
  showSummary(state.last);
}

export function followRuns(): void {
  on('machine.changed', (state) => useMachine.setState(state));
  on('build.progress', (state) => useBuild.setState(state));
  on('build.log', ({ lines, fresh }) =>
    useBuild.setState(({ log }) => ({ log: [...(fresh ? [] : log), ...lines].slice(-maxLogLines) })),
  );
  on('build.finished', (last) => {
    useBuild.setState({ last });
    showSummary(last);
    if (!last.ok && !last.cancelled) showPanel(last.diagnostics.length > 0 ? 'problems' : 'build');
  });
  // The tabs that come back at the start do not undo the choice that was made after opening them.
  onActiveFileChange((path) => useStart.getState().ready && followFile(path));
  // A program that was just made is known only after its file is already in front.
  useApp.subscribe(({ project }, before) => {
    if (project && project.programs.length > (before.project?.programs.length ?? 0)) followFile(activeFile());
  });
  fetchBuildState().catch(reportError);
  onReconnect(() => void fetchBuildState().catch(reportError));
}
