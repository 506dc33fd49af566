// The tabs of the editor area. A file's tab has the kind `file` and its path as the argument.
import { create } from 'zustand';

export interface Tab {
  kind: string;
  /** Tells tabs of one kind apart. It is all that is kept of a tab over a restart, beside its title. */
  argument: string;
  title: string;
  /** The next preview takes its place, unless it is edited or double-clicked first. */
  preview?: boolean;
}

interface Tabs {
  tabs: Tab[];
  /** Ids, the one in front first. */
  recent: string[];
}

export const useTabs = create<Tabs>(() => ({ tabs: [], recent: [] }));

export const tabId = ({ kind, argument }: Pick<Tab, 'kind' | 'argument'>): string => `${kind}:${argument}`;
export const fileTabId = (path: string): string => tabId({ kind: 'file', argument: path });

export const activeTabOf = ({ tabs, recent }: Tabs): Tab | undefined =>
  tabs.find((tab) => tabId(tab) === recent[0]);

function activeFileOf(tabs: Tabs): string | null {
  const tab = activeTabOf(tabs);
  return tab?.kind === 'file' ? tab.argument : null;
}

export const activeFile = (): string | null => activeFileOf(useTabs.getState());
export const useActiveFile = (): string | null => useTabs(activeFileOf);

export function onActiveFileChange(listener: (path: string | null) => void): () => void {
  return useTabs.subscribe((tabs, previous) => {
    if (activeFileOf(tabs) !== activeFileOf(previous)) listener(activeFileOf(tabs));
  });
}

/** Brings a tab to the front, and adds it beside the current one if it is new. */
export function openTab(tab: Tab): void {
  const id = tabId(tab);
  useTabs.setState((state) => {
    const tabs = [...state.tabs];
    const existing = tabs.findIndex((other) => tabId(other) === id);
    const replaced = tab.preview ? tabs.findIndex((other) => other.preview) : -1;
    if (existing >= 0) tabs[existing] = { ...tab, preview: tab.preview && tabs[existing].preview };
    else if (replaced >= 0) tabs[replaced] = tab;
    else tabs.splice(tabs.findIndex((other) => tabId(other) === state.recent[0]) + 1, 0, tab);
    const ids = new Set(tabs.map(tabId));
    return { tabs, recent: [id, ...state.recent.filter((other) => other !== id && ids.has(other))] };
  });
}

export function keepTab(id: string): void {
  const { tabs } = useTabs.getState();
  if (!tabs.some((tab) => tab.preview && tabId(tab) === id)) return;
  useTabs.setState({ tabs: tabs.map((tab) => (tabId(tab) === id ? { ...tab, preview: false } : tab)) });
}

/** Without asking. `closeTabs` asks about unsaved text first. */
export function removeTab(id: string): void {
  useTabs.setState(({ tabs, recent }) => ({
    tabs: tabs.filter((tab) => tabId(tab) !== id),
    recent: recent.filter((other) => other !== id),
  }));
}

export function replaceTab(id: string, next: Tab): void {
  useTabs.setState(({ tabs, recent }) => ({
    tabs: tabs.map((tab) => (tabId(tab) === id ? { ...tab, ...next } : tab)),
    recent: recent.map((other) => (other === id ? tabId(next) : other)),
  }));
}

export function moveTab(id: string, index: number): void {
  const { tabs } = useTabs.getState();
  const moved = tabs.find((tab) => tabId(tab) === id);
  if (moved) useTabs.setState({ tabs: tabs.filter((tab) => tab !== moved).toSpliced(index, 0, moved) });
}
