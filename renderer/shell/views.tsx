// The side bar with its strip of icons, and the bottom panel with its tabs.
import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { IconButton } from '../widgets/button';
import { moveFocusByKey } from '../widgets/roving-focus';
import { Boundary } from './boundary';
import { withKeyHint } from './commands';
import type { View } from './contribution';
import { setDockOpen, showPanel, showSideView, useLayout } from './layout';
import { contributed } from './registry';

/** The set of views never changes, so their hooks are always called in the same order. */
function useViews(place: 'sideViews' | 'panels', chosen: string): { views: View[]; current: View } {
  const views = contributed(place).filter((view) => view.useAvailable?.() ?? true);
  return { views, current: views.find((view) => view.id === chosen) ?? views[0] };
}

function ViewBadge({ view }: { view: View }): ReactNode {
  const count = view.useBadge?.() ?? 0;
  return count > 0 && <span className="badge" aria-hidden data-mark={count > 999 ? '1k+' : count} />;
}

function ViewBody({ view, visible }: { view: View; visible: boolean }): ReactNode {
  const [wasShown, setWasShown] = useState(visible);
  if (visible && !wasShown) setWasShown(true);
  return (
    <div
      className="fill view-body"
      role="tabpanel"
      aria-label={view.title}
      data-view={view.id}
      hidden={!visible}
    >
      <Boundary>{wasShown && <view.component visible={visible} />}</Boundary>
    </div>
  );
}

export function ActivityTabs(): ReactNode {
  const { sideView, open } = useLayout();
  const { views, current } = useViews('sideViews', sideView);
  return (
    <div
      role="tablist"
      aria-label="Side views"
      aria-orientation="vertical"
      onKeyDown={(event) => moveFocusByKey(event, '[role=tab]', 'vertical')}
    >
      {views.map((view) => (
        <button
          key={view.id}
          role="tab"
          className="activity"
          aria-label={view.title}
          title={withKeyHint(view.title, `view.${view.id}`)}
          aria-selected={open.side && view === current}
          tabIndex={view === current ? 0 : -1}
          onClick={() => (open.side && view === current ? setDockOpen('side', false) : showSideView(view.id))}
        >
          {view.icon && <view.icon size={21} strokeWidth={1.6} />}
          <ViewBadge view={view} />
        </button>
      ))}
    </div>
  );
}

export function SideBar(): ReactNode {
  const { sideView, open } = useLayout();
  const { views, current } = useViews('sideViews', sideView);
  return (
    <aside className="fill" aria-label="Side bar">
      <div className="pane-header">
        <h2 className="pane-title truncate">{current.title}</h2>
        <span className="spacer" />
        {current.actions && <current.actions />}
      </div>
      {views.map((view) => (
        <ViewBody key={view.id} view={view} visible={open.side && view === current} />
      ))}
    </aside>
  );
}

export function BottomPanel(): ReactNode {
  const { panel, open } = useLayout();
  const { views, current } = useViews('panels', panel);
  return (
    <section className="fill" aria-label="Panel" data-part="panel">
      <div className="pane-header panel-header">
        <div
          role="tablist"
          aria-label="Panels"
          onKeyDown={(event) => moveFocusByKey(event, '[role=tab]', 'horizontal')?.click()}
        >
          {views.map((view) => (
            <button
              key={view.id}
              role="tab"
              className="panel-tab"
              title={withKeyHint(view.title, `view.${view.id}`)}
              aria-selected={view === current}
              tabIndex={view === current ? 0 : -1}
              onClick={() => showPanel(view.id)}
            >
              {view.title}
              <ViewBadge view={view} />
            </button>
          ))}
        </div>
        {current.actions && <current.actions />}
        <IconButton icon={X} label="Hide Panel" onClick={() => setDockOpen('panel', false)} />
      </div>
      {views.map((view) => (
        <ViewBody key={view.id} view={view} visible={open.panel && view === current} />
      ))}
    </section>
  );
}
