// The symbols of the file in front, below the tree.
import { useEffect, useState, type ReactNode } from 'react';
import type { OutlineEntry } from '../../main/protocol/language';
import {
  call,
  documentText,
  onDocumentChange,
  onDocumentOpen,
  openLocation,
  Section,
  TreeList,
  type TreeRow,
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

function rowOf({ name, kind, detail, isNested, location }: OutlineEntry, at: number): TreeRow {
  return {
    id: String(at),
    level: isNested ? 2 : 1,
    label: `${name}, ${kind}`,
    activate: () => openLocation(toLocation(location)),
    attributes: { title: detail },
    content: (
      <>
        <KindIcon kind={kind} />
        <span className="truncate">{name}</span>
      </>
    ),
  };
}

function Entries({ path }: { path: string }): ReactNode {
  const entries = useOutline(path);
  const line = useCursor((cursor) => cursor.line);
  // The selection follows the cursor, until a row is chosen while the cursor is on this line.
  const [chosen, setChosen] = useState<{ id?: string; line: number }>();
  if (!entries) return null;
  if (entries.length === 0) return <p className="outline-note muted">This file declares nothing.</p>;
  const atCursor = entries.findLastIndex(({ lines }) => lines.line <= line && line <= lines.endLine);
  const selected = chosen?.line === line ? chosen.id : String(atCursor);
  return (
    <TreeList
      className="outline"
      label="Outline"
      rows={entries.map(rowOf)}
      selected={selected}
      onSelect={(id) => setChosen({ id, line })}
    />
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
