// xterm.js in the window's theme, for the console and for shells.
import { FitAddon } from '@xterm/addon-fit';
import { Terminal as Xterm, type ITerminalOptions } from '@xterm/xterm';
import '@xterm/xterm/css/xterm.css';
import { useEffect, useRef, type ReactNode } from 'react';
import { formatKey, isMac, matchesKey } from '../shell/keys';
import { attempt } from '../shell/notifications';
import { usePreferences, useTheme } from '../theme/preferences';
import { ContextMenu, type MenuEntry } from './context-menu';

const marginAndScrollBar = 28;
const ansiColours = {
  light: ['#1e2430', '#bd1f2d', '#136c34', '#835600', '#1259c3', '#8a2bbd', '#08686f', '#565f70'],
  dark: ['#464e5d', '#ff8d94', '#6bd08f', '#e8bb5e', '#78b0ff', '#cf9ff7', '#62d0cb', '#dde1e9'],
};

function appearance(): ITerminalOptions {
  const style = getComputedStyle(document.documentElement);
  const token = (name: string): string => style.getPropertyValue(name).trim();
  const { fontSize, screenReader } = usePreferences.getState();
  const [black, red, green, yellow, blue, magenta, cyan, white] =
    ansiColours[useTheme.getState().dark ? 'dark' : 'light'];
  return {
    fontFamily: token('--font-mono'),
    fontSize: fontSize - 1,
    screenReaderMode: screenReader,
    theme: {
      ...{ black, red, green, yellow, blue, magenta, cyan, white },
      background: token('--bg-panel'),
      foreground: token('--text'),
      cursor: token('--accent'),
      selectionBackground: token('--selection'),
      scrollbarSliderBackground: token('--scrollbar'),
    },
  };
}

/** The pixels that a `TerminalView` needs for so many columns. Each system rounds a font's width its own way. */
export function terminalWidth(columns: number): number {
  const { fontSize = 0, fontFamily } = appearance();
  const canvas = new OffscreenCanvas(1, 1).getContext('2d');
  if (canvas) canvas.font = `${fontSize}px ${fontFamily}`;
  return Math.ceil(columns * (canvas?.measureText('W').width ?? fontSize * 0.6)) + marginAndScrollBar;
}

/** A terminal that outlives the component which shows it. Use `xterm.write`, `onData` and `onResize`. */
export class Terminal {
  readonly xterm: Xterm;
  private readonly element = document.createElement('div');
  private readonly fitter = new FitAddon();
  private readonly stopFollowing: () => void;

  constructor(
    /** The accessible name of its input. */
    private readonly label: string,
    options: ITerminalOptions = {},
  ) {
    this.xterm = new Xterm({
      scrollback: 10_000,
      lineHeight: 1.15,
      minimumContrastRatio: 4.5,
      ...appearance(),
      ...options,
    });
    this.xterm.loadAddon(this.fitter);
    this.xterm.attachCustomKeyEventHandler((event) => this.takesKey(event));
    // The theme store changes after any preference does.
    this.stopFollowing = useTheme.subscribe(() => {
      this.xterm.options = appearance();
      this.fit();
    });
  }

  /** Moves the terminal into `host` and keeps it at that size. Returns the function that ends this. */
  attach(host: HTMLElement): () => void {
    host.append(this.element);
    if (!this.xterm.element) this.xterm.open(this.element);
    this.xterm.textarea?.setAttribute('aria-label', this.label);
    const observer = new ResizeObserver(() => this.fit());
    observer.observe(host);
    return () => {
      observer.disconnect();
      this.element.remove();
    };
  }

  menu(): MenuEntry[][] {
    const { xterm } = this;
    const paste = async (): Promise<void> => {
      xterm.paste(await navigator.clipboard.readText());
      xterm.focus();
    };
    return [
      [
        { label: 'Copy', hint: formatKey('Mod+C'), disabled: !xterm.hasSelection(), run: () => this.copy() },
        { label: 'Paste', hint: formatKey('Mod+V'), run: () => attempt(paste) },
        { label: 'Select All', run: () => xterm.selectAll() },
      ],
      [{ label: 'Clear', run: () => xterm.clear() }],
    ];
  }

  dispose(): void {
    this.stopFollowing();
    this.xterm.dispose();
  }

  private fit(): void {
    if (this.element.clientWidth > 0 && this.element.clientHeight > 0) this.fitter.fit();
  }

  private copy(): void {
    const text = this.xterm.getSelection();
    void attempt(() => navigator.clipboard.writeText(text));
  }

  /** Ctrl+C copies while there is a selection, and Ctrl+V is left to the browser, which pastes. */
  private takesKey(event: KeyboardEvent): boolean {
    if (isMac || event.type !== 'keydown') return true;
    if (matchesKey(event, 'Ctrl+Shift+C') || (matchesKey(event, 'Ctrl+C') && this.xterm.hasSelection())) {
      event.preventDefault();
      if (this.xterm.hasSelection()) this.copy();
      this.xterm.clearSelection();
      return false;
    }
    return !matchesKey(event, 'Ctrl+V') && !matchesKey(event, 'Ctrl+Shift+V');
  }
}

export function TerminalView({ terminal }: { terminal: Terminal }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => (host.current ? terminal.attach(host.current) : undefined), [terminal]);
  return (
    <ContextMenu groups={() => terminal.menu()}>
      <div ref={host} className="terminal-view" />
    </ContextMenu>
  );
}
