import { PanelBottom, PanelLeft, PanelRight, Search, Settings } from 'lucide-react';
import type { ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { ConsolePane } from '../console/console-view';
import { EditorArea } from '../editor/editor-area';
import logo from '../theme/logo.svg';
import { usePreferences } from '../theme/preferences';
import { IconButton } from '../widgets/button';
import { terminalWidth } from '../widgets/terminal';
import { useApp, useProject } from '../workbench/app-state';
import { Boundary } from './boundary';
import { keyHint, runCommand, withKeyHint } from './commands';
import type { BarItem } from './contribution';
import { Dock } from './dock';
import { useConsolePlace, useDockOpen, useLayout } from './layout';
import { MenuButton } from './menus';
import { contributed } from './registry';
import { ActivityTabs, BottomPanel, SideBar } from './views';

const consoleColumns = 80;
const rightOfStatusBar = 100;

function BarItems({ items }: { items: BarItem[] }): ReactNode {
  return items.map((item, index) => (
    <Boundary key={index}>
      <item.component />
    </Boundary>
  ));
}

function Toolbar(): ReactNode {
  const { name } = useProject();
  const isDesktop = useApp((app) => app.front === 'desktop');
  const open = useLayout((layout) => layout.open);
  const consoleBelow = useConsolePlace((place) => place.below);
  const toggles = [
    { icon: PanelLeft, label: 'Side Bar', command: 'view.toggleSideBar', on: open.side },
    { icon: PanelBottom, label: 'Panel', command: 'view.togglePanel', on: open.panel },
    { icon: PanelRight, label: 'Console', command: 'view.toggleConsole', on: useDockOpen('console') },
  ].slice(0, consoleBelow ? 2 : 3);
  return (
    <header className="toolbar">
      <h1 className="visually-hidden">{name}</h1>
      <div className="toolbar-corner">
        {isDesktop ? <img src={logo} alt="" width={22} /> : <MenuButton />}
      </div>
      <BarItems items={contributed('toolbar')} />
      <span className="spacer" />
      <button className="toolbar-search" onClick={() => runCommand('go.file')}>
        <Search size={14} />
        <span className="truncate">Go to file</span>
        <kbd aria-hidden>{keyHint('go.file')}</kbd>
      </button>
      {toggles.map(({ icon, label, command, on }) => (
        <IconButton
          key={label}
          icon={icon}
          label={`Toggle ${label}`}
          title={withKeyHint(`Toggle ${label}`, command)}
          aria-expanded={on}
          onClick={() => runCommand(command)}
        />
      ))}
    </header>
  );
}

function StatusBar(): ReactNode {
  const items = contributed('statusBar');
  return (
    <footer className="status-bar">
      <BarItems items={items.filter((item) => item.order < rightOfStatusBar)} />
      <span className="spacer" />
      <BarItems items={items.filter((item) => item.order >= rightOfStatusBar)} />
    </footer>
  );
}

export function Shell(): ReactNode {
  const consoleWidth = usePreferences(() => terminalWidth(consoleColumns));
  const consoleBelow = useConsolePlace((place) => place.below);
  return (
    <div className="fill">
      <Toolbar />
      <div className="shell-body">
        <nav className="activity-bar" aria-label="Views">
          <ActivityTabs />
          <button
            className="activity"
            aria-label="Settings"
            title={withKeyHint('Settings', 'settings.open')}
            onClick={() => runCommand('settings.open')}
          >
            <Settings size={20} strokeWidth={1.6} />
          </button>
        </nav>
        <Group>
          <Dock name="side" defaultSize={216} minSize={160}>
            <SideBar />
          </Dock>
          <Separator className="sash" aria-label="Resize the side bar" />
          <Panel id="centre" minSize={260} style={{ overflow: 'hidden' }}>
            <Group orientation="vertical">
              <Panel id="editor" minSize={100} style={{ overflow: 'hidden' }}>
                <Boundary>
                  <EditorArea />
                </Boundary>
              </Panel>
              <Separator className="sash" aria-label="Resize the panel" />
              <Dock name="panel" defaultSize={consoleBelow ? 270 : 210} minSize={90}>
                <BottomPanel />
              </Dock>
            </Group>
          </Panel>
          {!consoleBelow && (
            <>
              <Separator className="sash" aria-label="Resize the console" />
              <Dock name="console" defaultSize={consoleWidth} minSize={240}>
                <ConsolePane />
              </Dock>
            </>
          )}
        </Group>
      </div>
      <StatusBar />
    </div>
  );
}
