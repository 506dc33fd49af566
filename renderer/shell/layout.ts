// Which parts of the window are open, and how large.
import { create } from 'zustand';
import { activeTabOf, useTabs } from '../editor/tabs';
import { usePreferences } from '../theme/preferences';
import { remember, remembered } from '../workbench/remembered';
import { contributed } from './registry';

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

/** `madeWay` while it is shut for a wide tab, rather than by the user. */
export const useConsolePlace = create(() => ({ below: false, madeWay: false }));

export function useDockOpen(dock: DockName): boolean {
  const madeWay = useConsolePlace((place) => place.madeWay);
  return useLayout((layout) => layout.open[dock]) && !(dock === 'console' && madeWay);
}

function makeWayForWideTabs(): void {
  useTabs.subscribe((tabs, before) => {
    if (tabs.recent[0] === before.recent[0]) return;
    const kind = contributed('tabKinds').find((other) => other.kind === activeTabOf(tabs)?.kind);
    useConsolePlace.setState({ madeWay: kind?.wide ?? false });
  });
}

function placeConsole(): void {
  const { consolePlace } = usePreferences.getState();
  const below = consolePlace === 'auto' ? narrowWindow.matches : consolePlace === 'bottom';
  if (below === useConsolePlace.getState().below) return;
  useConsolePlace.setState({ below });
  if (below) useLayout.setState({ panel: 'console' });
}

export function restoreLayout(): void {
  placeConsole();
  makeWayForWideTabs();
  const last = remembered<Partial<Layout>>('layout', {});
  useLayout.setState(({ open }) => ({ ...last, open: { ...open, ...last.open }, sizes: { ...last.sizes } }));
  useLayout.subscribe((layout) => remember('layout', layout));
  usePreferences.subscribe(placeConsole);
  narrowWindow.addEventListener('change', placeConsole);
}

export function setDockOpen(dock: DockName, isOpen: boolean): void {
  if (dock === 'console') useConsolePlace.setState({ madeWay: false });
  useLayout.setState(({ open }) => ({ open: { ...open, [dock]: isOpen } }));
}

export function toggleDock(dock: DockName): void {
  setDockOpen(
    dock,
    !useLayout.getState().open[dock] || (dock === 'console' && useConsolePlace.getState().madeWay),
  );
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
