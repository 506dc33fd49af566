// Which parts of the window are open, and how large.
import { create } from 'zustand';
import { usePreferences } from '../theme/preferences';
import { remember, remembered } from '../workbench/remembered';

export type DockName = 'side' | 'panel' | 'console';

interface Layout {
  sideView: string;
  panel: string;
  open: Record<DockName, boolean>;
  /** In pixels, for the docks that the user has resized. */
  sizes: Partial<Record<DockName, number>>;
}

export const useLayout = create<Layout>(() => ({
  sideView: 'files',
  panel: 'problems',
  open: { side: true, panel: true, console: true },
  sizes: {},
}));

/** Below this, the editor and an 80-column console do not fit side by side. */
const narrowWindow = matchMedia('(max-width: 1279px)');

export const useConsolePlace = create<{ below: boolean }>(() => ({ below: false }));

function placeConsole(): void {
  const { consolePlace } = usePreferences.getState();
  const below = consolePlace === 'auto' ? narrowWindow.matches : consolePlace === 'bottom';
  if (below === useConsolePlace.getState().below) return;
  useConsolePlace.setState({ below });
  if (below) useLayout.setState({ panel: 'console' });
}

export function restoreLayout(): void {
  placeConsole();
  useLayout.setState(remembered('layout', {}));
  useLayout.subscribe((layout) => remember('layout', layout));
  usePreferences.subscribe(placeConsole);
  narrowWindow.addEventListener('change', placeConsole);
}

export function setDockOpen(dock: DockName, isOpen: boolean): void {
  useLayout.setState(({ open }) => ({ open: { ...open, [dock]: isOpen } }));
}

export function toggleDock(dock: DockName): void {
  setDockOpen(dock, !useLayout.getState().open[dock]);
}

export function showSideView(id: string): void {
  useLayout.setState({ sideView: id });
  setDockOpen('side', true);
}

export function showPanel(id: string): void {
  useLayout.setState({ panel: id });
  setDockOpen('panel', true);
}

export function showConsole(): void {
  if (useConsolePlace.getState().below) showPanel('console');
  else setDockOpen('console', true);
}

/** Moves the focus into a view once it is drawn: to its `data-autofocus` element, or its first control. */
export function focusView(id: string): void {
  requestAnimationFrame(() => {
    const view = document.querySelector(`[data-view="${id}"]`);
    const target =
      view?.querySelector<HTMLElement>('[data-autofocus], .xterm textarea') ??
      view?.querySelector<HTMLElement>('[tabindex="0"], input, button:enabled');
    target?.focus();
    if (target instanceof HTMLInputElement) target.select();
  });
}
