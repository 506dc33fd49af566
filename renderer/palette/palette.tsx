// One box for quick open, commands, symbols and any list to pick from.
import * as Radix from '@radix-ui/react-dialog';
import { Command } from 'cmdk';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { PaletteItem, PaletteMode } from '../shell/contribution';
import { attempt, messageOf } from '../shell/notifications';
import { contributed } from '../shell/registry';
import { FileIcon } from '../widgets/file-icon';
import { maxPaletteItems, usePalette } from './palette-state';

interface Listing {
  /** What was typed when these items were asked for. */
  text: string;
  items: PaletteItem[];
  failure?: string;
}

function modeFor(text: string): PaletteMode {
  const modes = contributed('paletteModes').filter(({ prefix }) => text.startsWith(prefix));
  return usePalette.getState().only ?? modes.sort((a, b) => b.prefix.length - a.prefix.length)[0];
}

async function listFor(text: string): Promise<Listing> {
  const mode = modeFor(text);
  try {
    return {
      text,
      items: (await mode.items(text.slice(mode.prefix.length).trim())).slice(0, maxPaletteItems),
    };
  } catch (error) {
    return { text, items: [], failure: messageOf(error) };
  }
}

function Label({ item: { label, marked = [] } }: { item: PaletteItem }): ReactNode {
  if (marked.length === 0) return label;
  return label
    .split('')
    .map((letter, index) => (marked.includes(index) ? <b key={index}>{letter}</b> : letter));
}

function OpenPalette(): ReactNode {
  const { text, only } = usePalette();
  const [listing, setListing] = useState<Listing>();
  const [selected, setSelected] = useState('0');
  const [opener] = useState(document.activeElement);
  const list = useRef<HTMLDivElement>(null);
  const mode = modeFor(text);

  useEffect(() => {
    let isCurrent = true;
    void listFor(text).then((next) => {
      if (!isCurrent) return;
      setListing(next);
      setSelected('0');
      list.current?.scrollTo(0, 0);
    });
    return () => void (isCurrent = false);
  }, [text, only]);

  const close = (item?: PaletteItem): void => {
    // The box is gone first, so that the item may move the focus or open another list.
    flushSync(() => usePalette.setState({ open: false }));
    if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
    if (item) void attempt(() => item.run());
  };
  // Someone who types fast presses Enter before the list has caught up.
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || listing?.text === text) return;
    event.preventDefault();
    void listFor(text).then(({ items }) => items.length > 0 && usePalette.getState().open && close(items[0]));
  };

  return (
    <Radix.Root open onOpenChange={() => close()}>
      <Radix.Portal>
        <Radix.Content
          className="palette"
          aria-describedby={undefined}
          onOpenAutoFocus={(event) => event.preventDefault()}
          onCloseAutoFocus={(event) => event.preventDefault()}
        >
          <Radix.Title className="visually-hidden">Palette</Radix.Title>
          <Command
            label={mode.placeholder}
            shouldFilter={false}
            vimBindings={false}
            loop
            value={selected}
            onValueChange={setSelected}
            onKeyDown={onKeyDown}
          >
            <Command.Input
              autoFocus
              className="input"
              placeholder={mode.placeholder}
              value={text}
              onValueChange={(next) => usePalette.setState({ text: next })}
            />
            <Command.List ref={list} label="Results" hidden={!listing?.items.length}>
              {listing?.items.map((item, index) => (
                <Command.Item key={index} value={String(index)} className="row" onSelect={() => close(item)}>
                  {item.file ? (
                    <FileIcon path={item.file} />
                  ) : (
                    item.icon && <item.icon size={14} className="muted" />
                  )}
                  <span className="palette-label truncate">
                    <Label item={item} />
                  </span>{' '}
                  <span className="palette-detail muted truncate">{item.detail}</span>{' '}
                  {item.hint && <span className="palette-hint muted">{item.hint}</span>}
                </Command.Item>
              ))}
            </Command.List>
            {listing?.items.length === 0 && (
              <p className="palette-empty muted" role="status">
                {listing.failure ?? mode.empty}
              </p>
            )}
          </Command>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function Palette(): ReactNode {
  return usePalette((palette) => palette.open) && <OpenPalette />;
}
