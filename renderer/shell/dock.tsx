import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Panel, usePanelRef, type PanelSize } from 'react-resizable-panels';
import { setDockOpen, useDockOpen, useLayout, type DockName } from './layout';

interface DockProps {
  name: DockName;
  defaultSize: number;
  minSize: number;
  children: ReactNode;
}

/** A pane that can be resized and shut. What it holds stays mounted while it is shut. */
export function Dock({ name, defaultSize, minSize, children }: DockProps): ReactNode {
  const panel = usePanelRef();
  const open = useDockOpen(name);
  const size = useLayout((layout) => layout.sizes[name]) ?? defaultSize;
  const [firstSize] = useState(open ? size : 0);
  const shownSize = useRef(firstSize);

  useEffect(() => {
    if (shownSize.current === (open ? size : 0)) return;
    shownSize.current = open ? size : 0;
    if (open) panel.current?.resize(size);
    else panel.current?.collapse();
  }, [open, size, panel]);

  const onResize = ({ inPixels }: PanelSize): void => {
    // A window that shrinks also resizes its panes. Only the user's own choice is kept.
    if (!document.querySelector('.sash[data-separator="active"], .sash:focus')) return;
    shownSize.current = Math.round(inPixels);
    setDockOpen(name, inPixels > 0);
    if (inPixels > 0)
      useLayout.setState(({ sizes }) => ({ sizes: { ...sizes, [name]: Math.round(inPixels) } }));
  };

  return (
    <Panel
      id={`dock-${name}`}
      panelRef={panel}
      collapsible
      defaultSize={firstSize}
      minSize={minSize}
      groupResizeBehavior="preserve-pixel-size"
      style={{ overflow: 'hidden' }}
      onResize={onResize}
    >
      <div className="fill dock" hidden={!open}>
        {children}
      </div>
    </Panel>
  );
}
