import { Binary, ChevronRight, FileQuestion, FileWarning } from 'lucide-react';
import { Fragment, useLayoutEffect, useRef, type ReactNode } from 'react';
import { Boundary } from '../shell/boundary';
import { isEnabled, keyHint, runCommand } from '../shell/commands';
import { contributed } from '../shell/registry';
import logo from '../theme/logo.svg';
import { ContextMenu, type MenuEntry } from '../widgets/context-menu';
import { formatBytes } from '../widgets/format';
import { EmptyState } from '../widgets/states';
import { editorView, useDocuments, type DocumentStatus } from './documents';
import { FileBanner } from './file-banner';
import { TabStrip } from './tab-strip';
import { activeTabOf, tabId, useTabs, type Tab } from './tabs';

const firstSteps = [
  ['Go to a file', 'go.file'],
  ['Search the project', 'view.search'],
  ['Build and boot', 'run.buildAndRun'],
  ['Show all commands', 'view.commands'],
];

function NoTabs(): ReactNode {
  return (
    <div className="empty-state no-tabs">
      <img src={logo} alt="" width={72} />
      {firstSteps.map(([label, command]) => (
        <button key={command} className="row" onClick={() => runCommand(command)}>
          {label}
          <kbd aria-hidden>{keyHint(command)}</kbd>
        </button>
      ))}
    </div>
  );
}

function FileNotice({ notice }: { notice: NonNullable<DocumentStatus['notice']> }): ReactNode {
  switch (notice.kind) {
    case 'binary':
      return (
        <EmptyState icon={Binary} title="This is a binary file">
          Among its {formatBytes(notice.size)} are zero bytes, which text never has, so the editor leaves it
          alone.
        </EmptyState>
      );
    case 'huge':
      return (
        <EmptyState icon={FileWarning} title="This file is too large to edit">
          It holds {formatBytes(notice.size)}. Use a pager such as <code>less</code> in the terminal.
        </EmptyState>
      );
    case 'missing':
      return (
        <EmptyState icon={FileQuestion} title="This file does not exist">
          It may have been moved or deleted. It opens here if it comes back.
        </EmptyState>
      );
    case 'error':
      return (
        <EmptyState icon={FileWarning} title="This file cannot be opened">
          {notice.message}
        </EmptyState>
      );
  }
}

function editorMenu(): MenuEntry[][] {
  const commands = contributed('commands').filter((command) => command.inEditorMenu);
  const groups = new Map<string, MenuEntry[]>();
  for (const command of commands.filter(isEnabled)) {
    const group = command.menu?.name ?? command.category ?? '';
    const entry = { label: command.title, hint: keyHint(command.id), run: () => runCommand(command.id) };
    groups.set(group, [...(groups.get(group) ?? []), entry]);
  }
  return [...groups]
    .sort(([a], [b]) => Number(b === 'Go') - Number(a === 'Go'))
    .map(([, entries]) => entries);
}

/** A right click outside the selection moves the cursor, so that the menu acts on what was clicked. */
function moveCursorTo({ clientX: x, clientY: y, button }: React.MouseEvent): void {
  const anchor = button === 2 ? editorView.posAtCoords({ x, y }) : null;
  const { from, to } = editorView.state.selection.main;
  if (anchor !== null && (anchor < from || anchor > to)) editorView.dispatch({ selection: { anchor } });
}

function EditorHost({ hidden }: { hidden: boolean }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => host.current?.append(editorView.dom), []);
  return (
    <ContextMenu groups={editorMenu}>
      <div ref={host} className="editor-host" hidden={hidden} onMouseDown={moveCursorTo} />
    </ContextMenu>
  );
}

function Breadcrumbs({ path }: { path: string }): ReactNode {
  return (
    <div className="breadcrumbs">
      {path.split('/').map((part, index) => (
        <Fragment key={index}>
          {index > 0 && <ChevronRight size={12} />}
          <span className="truncate">{part}</span>
        </Fragment>
      ))}
    </div>
  );
}

function ContributedTab({ tab }: { tab: Tab }): ReactNode {
  const kind = contributed('tabKinds').find((other) => other.kind === tab.kind);
  return <Boundary>{kind && <kind.component argument={tab.argument} />}</Boundary>;
}

export function EditorArea(): ReactNode {
  const tab = useTabs(activeTabOf);
  const path = tab?.kind === 'file' ? tab.argument : null;
  const status = useDocuments((all) => all[path ?? '']);
  return (
    <main className="fill">
      {tab ? <TabStrip /> : <NoTabs />}
      <div className="fill" role="tabpanel" aria-label={tab?.title} hidden={!tab}>
        {path && <Breadcrumbs path={path} />}
        {path &&
          status &&
          (status.notice ? (
            <FileNotice notice={status.notice} />
          ) : (
            <FileBanner path={path} status={status} />
          ))}
        {tab && !path && <ContributedTab key={tabId(tab)} tab={tab} />}
        <EditorHost hidden={!status || Boolean(status.notice)} />
      </div>
    </main>
  );
}
