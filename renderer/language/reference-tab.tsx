// The reference for the system calls and errno, with the numbers and handlers of this project.
import { BookOpen } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { ListedEntry } from '../../main/protocol/language';
import { attempt, call, EmptyState, openTab, SourceLink, Spinner, TextField, type TabKind } from '../api';
import { toLocation, unsavedSources } from './requests';

function Entry({ entry }: { entry: ListedEntry }): ReactNode {
  const { title, summary, errors, number, handler } = entry;
  return (
    <tr>
      <td className="reference-number">
        {number && <SourceLink {...toLocation(number.location)}>{number.value}</SourceLink>}
      </td>
      <th scope="row">
        <code>{title}</code>
      </th>
      <td>
        <p>{summary}</p>
        {errors.length > 0 && <p className="muted">Usual errors: {errors.join(', ')}</p>}
        {handler && (
          <p className="muted">
            Handled in <SourceLink {...toLocation(handler)} />
          </p>
        )}
      </td>
    </tr>
  );
}

function Entries({ title, entries }: { title: string; entries: ListedEntry[] }): ReactNode {
  if (entries.length === 0) return null;
  return (
    <table aria-label={title}>
      <caption>{title}</caption>
      <tbody>
        {entries.map((entry) => (
          <Entry key={entry.name} entry={entry} />
        ))}
      </tbody>
    </table>
  );
}

function ReferenceTab(): ReactNode {
  const [entries, setEntries] = useState<ListedEntry[]>();
  const [filter, setFilter] = useState('');
  useEffect(
    () =>
      void attempt(async () => setEntries(await call('language.reference', { unsaved: unsavedSources() }))),
    [],
  );
  const wanted = filter.trim().toLowerCase();
  const shown = entries?.filter(({ title, summary, number }) =>
    /^\d+$/.test(wanted)
      ? String(number?.value) === wanted
      : `${title} ${summary}`.toLowerCase().includes(wanted),
  );
  return (
    <div className="scroll">
      <div className="reference">
        <TextField
          label="Filter the reference"
          hideLabel
          placeholder="Filter by name, number or word"
          value={filter}
          onChange={setFilter}
        />
        {!shown && <Spinner />}
        {shown?.length === 0 && (
          <EmptyState title="Nothing matches">Try a shorter word, or a number.</EmptyState>
        )}
        <Entries title="System calls" entries={shown?.filter(({ kind }) => kind === 'call') ?? []} />
        <Entries title="Error codes" entries={shown?.filter(({ kind }) => kind === 'error') ?? []} />
      </div>
    </div>
  );
}

export const referenceTab: TabKind = {
  kind: 'reference',
  icon: BookOpen,
  component: ReferenceTab,
  wide: true,
};

export function openReference(): void {
  openTab({ kind: referenceTab.kind, argument: '', title: 'Calls and Errors' });
}
