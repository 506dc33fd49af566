// The symbols of the file in front, below the tree.
import { useEffect, useState, type ReactNode } from 'react';
import type { OutlineEntry } from '../../main/protocol/language';
import {
  call,
  documentText,
  moveFocusByKey,
  onDocumentChange,
  onDocumentOpen,
  openLocation,
  Section,
  useActiveFile,
  useCursor,
} from '../api';
import { KindIcon } from './kinds';
import { inDocument, isSource, quietly, toLocation } from './requests';

const typingPauseMs = 400;

export async function outlineOf(path: string): Promise<OutlineEntry[] | undefined> {
  const text = documentText(path);
  return text === undefined ? undefined : call('language.outline', inDocument(path, text));
}

function useOutline(path: string): OutlineEntry[] | undefined {
  const [entries, setEntries] = useState<OutlineEntry[]>();
  useEffect(() => {
    const load = async (): Promise<void> => setEntries(await quietly(() => outlineOf(path)));
    let timer = window.setTimeout(load);
    const reloadAfter = (delayMs: number) => (changed: string) => {
      if (changed !== path) return;
      clearTimeout(timer);
      timer = window.setTimeout(load, delayMs);
    };
    const stops = [onDocumentOpen(reloadAfter(0)), onDocumentChange(reloadAfter(typingPauseMs))];
    return () => {
      clearTimeout(timer);
      for (const stop of stops) stop();
    };
  }, [path]);
  return entries;
}

function Entries({ path }: { path: string }): ReactNode {
  const entries = useOutline(path);
  const current = useCursor(({ line }) =>
    entries?.findLast(({ lines }) => lines.line <= line && line <= lines.endLine),
  );
  if (!entries) return null;
  if (entries.length === 0) return <p className="outline-note muted">This file declares nothing.</p>;
  return (
    <div className="outline" onKeyDown={(event) => moveFocusByKey(event, '.row', 'vertical')}>
      {entries.map((entry, at) => (
        <button
          key={at}
          type="button"
          className={`row ${entry.isNested ? 'nested' : ''}`}
          title={entry.detail}
          aria-current={entry === current}
          tabIndex={entry === (current ?? entries[0]) ? 0 : -1}
          onClick={() => openLocation(toLocation(entry.location))}
        >
          <KindIcon kind={entry.kind} />
          <span className="truncate">{entry.name}</span>
        </button>
      ))}
    </div>
  );
}

export function Outline(): ReactNode {
  const path = useActiveFile();
  return (
    <Section title="Outline">
      {isSource(path) ? (
        <Entries key={path} path={path} />
      ) : (
        <p className="outline-note muted">Open a C or assembly file to see what it declares.</p>
      )}
    </Section>
  );
}
