import { Replace, ReplaceAll } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import type { Replacement, SearchMatch, SearchResult } from '../../main/protocol/files';
import { openLocation } from '../editor/navigation';
import { matchesKey } from '../shell/keys';
import { attempt } from '../shell/notifications';
import { IconButton } from '../widgets/button';
import { FileLabel, fileLabelText } from '../widgets/file-label';
import { plural } from '../widgets/format';
import { PatternInput } from '../widgets/pattern-input';
import { TreeList, type TreeRow } from '../widgets/tree-list';
import { useFolding } from '../widgets/use-folding';
import { changeQuery, replace, useSearch } from './search';

function replaceButton(label: string, only: Replacement['only']): ReactNode {
  return (
    <IconButton
      icon={only?.at ? Replace : ReplaceAll}
      label={label}
      tabIndex={-1}
      onClick={() => attempt(() => replace(only))}
    />
  );
}

function matchRow(path: string, { line, column, length, preview }: SearchMatch): TreeRow {
  const [before, match, after] = preview;
  const only = { path, at: { line, column } };
  return {
    id: `${path}:${line}:${column}`,
    level: 2,
    label: `${preview.join('').trim()}, line ${line}`,
    activate: (keep) =>
      openLocation({ file: path, line, column, endColumn: column + length }, { preview: !keep, focus: keep }),
    menu: () => [[{ label: 'Replace This Match', run: () => replace(only) }]],
    content: (
      <>
        <span className="search-line truncate">
          {before}
          <mark>{match}</mark>
          {after}
        </span>
        {replaceButton('Replace This Match', only)}
      </>
    ),
  };
}

function Results({ files }: SearchResult): ReactNode {
  const [selected, setSelected] = useState<string>();
  const { isOpen, toggle } = useFolding();
  const rows = files.flatMap(({ path, matches }): TreeRow[] => [
    {
      id: path,
      level: 1,
      label: `${fileLabelText(path)}, ${plural(matches.length, 'match', 'matches')}`,
      expanded: isOpen(path),
      activate: () => toggle(path),
      menu: () => [[{ label: 'Replace in This File', run: () => replace({ path }) }]],
      content: (
        <>
          <FileLabel path={path} />
          {replaceButton('Replace in This File', { path })}
          <span className="badge" data-mark={matches.length} />
        </>
      ),
    },
    ...(isOpen(path) ? matches.map((match) => matchRow(path, match)) : []),
  ]);
  return <TreeList label="Search results" rows={rows} selected={selected} onSelect={setSelected} />;
}

function summarise({ files, truncated }: SearchResult): string {
  const count = files.reduce((sum, { matches }) => sum + matches.length, 0);
  if (count === 0) return 'No file has this text.';
  const total = `${plural(count, 'match', 'matches')} in ${plural(files.length, 'file')}`;
  return truncated ? `Only the first ${total} are listed. Replace All also changes the rest.` : total;
}

function Form(): ReactNode {
  const { query, replacement, found, failure, busy } = useSearch();
  const canReplace = !busy && Boolean(found?.files.length);
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    if (event.key === 'ArrowDown')
      event.currentTarget.parentElement?.querySelector<HTMLElement>('[role=tree]')?.focus();
    else if (canReplace && matchesKey(event.nativeEvent, 'Mod+Alt+Enter')) void attempt(replace);
    else return;
    event.preventDefault();
  };
  return (
    <div className="search-form" role="search" aria-label="Project" onKeyDown={onKeyDown}>
      <PatternInput
        label="Search"
        data-autofocus
        maxLength={2000}
        aria-invalid={Boolean(failure)}
        pattern={query}
        onChange={changeQuery}
      />
      <div className="field-row">
        <input
          className="input search-replacement"
          aria-label="Replace with"
          placeholder="Replace with"
          spellCheck={false}
          value={replacement}
          onChange={(event) => useSearch.setState({ replacement: event.target.value })}
        />
        <IconButton
          icon={ReplaceAll}
          label="Replace All"
          disabled={!canReplace}
          onClick={() => attempt(replace)}
        />
      </div>
      <input
        className="input"
        aria-label="Files to search"
        placeholder="In files: kern, *.h, !testbin"
        maxLength={500}
        spellCheck={false}
        value={query.files}
        onChange={(event) => changeQuery({ files: event.target.value })}
      />
      <p role="status" className={`field-note ${failure ? 'text-error' : 'muted'}`}>
        {failure ?? (found ? summarise(found) : 'Searches every source file, with unsaved text.')}
      </p>
    </div>
  );
}

export function SearchView(): ReactNode {
  const found = useSearch((search) => search.found);
  return (
    <>
      <Form />
      {found && found.files.length > 0 && <Results {...found} />}
    </>
  );
}
