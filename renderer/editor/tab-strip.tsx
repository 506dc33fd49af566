import { ArrowLeft, ArrowRight, X } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { keyHint, withKeyHint } from '../shell/commands';
import { contributed } from '../shell/registry';
import { IconButton } from '../widgets/button';
import { ContextMenu, type MenuEntry } from '../widgets/context-menu';
import { FileIcon } from '../widgets/file-icon';
import { moveFocusByKey } from '../widgets/roving-focus';
import { baseName, parentOf } from '../workbench/paths';
import { useDocuments } from './documents';
import { closeTabs } from './lifecycle';
import { openLocation, travel, useHistory } from './navigation';
import { keepTab, moveTab, openTab, tabId, useTabs, type Tab } from './tabs';

const draggedTab = 'application/x-ide161-tab';

export function activateTab(tab: Tab, focus = true): void {
  if (tab.kind === 'file') void openLocation({ file: tab.argument }, { preview: true, focus });
  else openTab(tab);
}

function tabMenu(tab: Tab): MenuEntry[][] {
  const { tabs } = useTabs.getState();
  return [
    [
      { label: 'Close', hint: keyHint('file.close'), run: () => closeTabs([tab]) },
      { label: 'Close Others', run: () => closeTabs(tabs.filter((other) => other !== tab)) },
      { label: 'Close to the Right', run: () => closeTabs(tabs.slice(tabs.indexOf(tab) + 1)) },
      { label: 'Close All', run: () => closeTabs(tabs) },
    ],
    tab.kind === 'file'
      ? [{ label: 'Copy Path', run: () => navigator.clipboard.writeText(tab.argument) }]
      : [],
  ];
}

interface TabButtonProps {
  tab: Tab;
  index: number;
  active: boolean;
  /** Another tab has the same title. */
  ambiguous: boolean;
}

function TabButton({ tab, index, active, ambiguous }: TabButtonProps): ReactNode {
  const isFile = tab.kind === 'file';
  const status = useDocuments((all) => (isFile ? all[tab.argument] : undefined));
  const Icon = contributed('tabKinds').find(({ kind }) => kind === tab.kind)?.icon;
  const folder = ambiguous ? baseName(parentOf(tab.argument)) : '';
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (active) element.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [active]);
  return (
    <ContextMenu groups={() => tabMenu(tab)}>
      <div
        ref={element}
        role="tab"
        className="tab"
        aria-label={`${tab.title} ${folder}`.trim() + (status?.dirty ? ', unsaved' : '')}
        aria-selected={active}
        tabIndex={active ? 0 : -1}
        title={isFile ? tab.argument : tab.title}
        data-dirty={status?.dirty || undefined}
        data-preview={tab.preview || undefined}
        data-deleted={status?.onDisk === 'deleted' || undefined}
        draggable
        onDragStart={(event) => event.dataTransfer.setData(draggedTab, tabId(tab))}
        onDragOver={(event) => event.dataTransfer.types.includes(draggedTab) && event.preventDefault()}
        onDrop={(event) => moveTab(event.dataTransfer.getData(draggedTab), index)}
        onClick={() => activateTab(tab)}
        onDoubleClick={() => keepTab(tabId(tab))}
        onAuxClick={(event) => event.button === 1 && closeTabs([tab])}
        onKeyDown={(event) => {
          if (event.key === 'Enter' || event.key === ' ') activateTab(tab);
          if (event.key === 'Delete') void closeTabs([tab]);
        }}
      >
        {Icon ? <Icon size={14} /> : <FileIcon path={tab.argument} />}
        <span className="tab-title">{tab.title}</span>
        {folder && <span className="muted tab-folder"> {folder}</span>}
        {/* A tab may hold no other control, so the keyboard closes it with Delete. */}
        <span
          className="tab-close"
          title="Close"
          aria-hidden
          onClick={(event) => {
            event.stopPropagation();
            void closeTabs([tab]);
          }}
        >
          <X size={13} />
        </span>
      </div>
    </ContextMenu>
  );
}

function keepActiveTabInView(list: HTMLElement | null): (() => void) | undefined {
  if (!list) return undefined;
  const observer = new ResizeObserver(() =>
    list.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' }),
  );
  observer.observe(list);
  return () => observer.disconnect();
}

export function TabStrip(): ReactNode {
  const { tabs, recent } = useTabs();
  const { back, forward } = useHistory();
  return (
    <div className="tab-strip">
      <div
        ref={keepActiveTabInView}
        role="tablist"
        aria-label="Open files"
        onWheel={(event) => (event.currentTarget.scrollLeft += event.deltaY)}
        onKeyDown={(event) => moveFocusByKey(event, '[role=tab]', 'horizontal')}
      >
        {tabs.map((tab, index) => (
          <TabButton
            key={tabId(tab)}
            tab={tab}
            index={index}
            active={tabId(tab) === recent[0]}
            ambiguous={tabs.some((other) => other !== tab && other.title === tab.title)}
          />
        ))}
      </div>
      <IconButton
        icon={ArrowLeft}
        label="Go Back"
        title={withKeyHint('Go Back', 'go.back')}
        disabled={back.length === 0}
        onClick={() => travel('back')}
      />
      <IconButton
        icon={ArrowRight}
        label="Go Forward"
        title={withKeyHint('Go Forward', 'go.forward')}
        disabled={forward.length === 0}
        onClick={() => travel('forward')}
      />
    </div>
  );
}
