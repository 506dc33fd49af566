// Search and replace over the project's sources.
import { listSourceFiles } from '../project/source-files';
import type { Replacement, SearchMatch, SearchQuery, SearchResult } from '../protocol/files';
import type { ProjectFiles } from './project-files';
import {
  compilePattern,
  expandReplacement,
  fileFilter,
  findHits,
  withTimeLimit,
  type Hit,
} from './search-pattern';
import { asText, encodeLike } from './text-format';

export const maxMatches = 2000;
const filesAtOnce = 32;

interface Source {
  path: string;
  bytes: Buffer;
  text: string;
}

/** In batches, so that the workbench goes on answering. What is not text or cannot be read is passed over. */
async function* sourcesFor(files: ProjectFiles, wanted: (path: string) => boolean): AsyncGenerator<Source[]> {
  const all = listSourceFiles(files.root);
  const paths = withTimeLimit(() => all.filter(wanted));
  const read = async (path: string): Promise<Source[]> => {
    const bytes = await files.read(path).catch(() => null);
    const decoded = bytes && asText(bytes);
    return decoded ? [{ path, bytes, text: decoded.text }] : [];
  };
  for (let start = 0; start < paths.length; start += filesAtOnce) {
    yield (await Promise.all(paths.slice(start, start + filesAtOnce).map(read))).flat();
  }
}

function describeHit({ line, column, match }: Hit): SearchMatch {
  const { input, index, 0: found } = match;
  const lead = input.slice(Math.max(0, index - 200), index).trimStart();
  const before = lead.length > 14 ? `…${lead.slice(-13).replace(/^\w*\s+(?=\S)|^./, '')}` : lead;
  const end = index + found.length;
  return {
    line,
    column,
    length: found.length,
    preview: [before, found.slice(0, 120), input.slice(end, end + 120)],
  };
}

export async function search(
  files: ProjectFiles,
  query: SearchQuery,
  unsaved: Map<string, string>,
): Promise<SearchResult> {
  const pattern = compilePattern(query);
  const result: SearchResult = { files: [], truncated: false };
  let room = maxMatches;
  for await (const sources of sourcesFor(files, fileFilter(query.files))) {
    withTimeLimit(() => {
      for (const { path, text } of sources) {
        const hits = findHits(unsaved.get(path) ?? text, pattern, room + 1);
        const matches = hits.slice(0, room).map(describeHit);
        if (matches.length > 0) result.files.push({ path, matches });
        result.truncated ||= hits.length > room;
        room -= matches.length;
      }
    });
    if (result.truncated) break;
  }
  return result;
}

/** The new content of each file that a replacement changes. Nothing is written. */
export async function planReplacement(
  files: ProjectFiles,
  { query, text: template, only, skip }: Replacement,
): Promise<{ path: string; bytes: Buffer; matches: number }[]> {
  const pattern = compilePattern(query);
  const isChosen = ({ line, column }: Hit): boolean =>
    !only?.at || (only.at.line === line && only.at.column === column);
  const inScope = fileFilter(query.files);
  const isWanted = (path: string): boolean =>
    only ? path === only.path : inScope(path) && !skip.includes(path);
  const plan = [];
  for await (const sources of sourcesFor(files, isWanted)) {
    const found = withTimeLimit(() => sources.map(({ text }) => findHits(text, pattern).filter(isChosen)));
    for (const [index, { path, bytes, text }] of sources.entries()) {
      let done = 0;
      let replaced = '';
      for (const { offset, match } of found[index]) {
        replaced += text.slice(done, offset) + (query.regex ? expandReplacement(template, match) : template);
        done = offset + match[0].length;
      }
      replaced += text.slice(done);
      if (replaced !== text)
        plan.push({ path, bytes: encodeLike(bytes, replaced), matches: found[index].length });
    }
  }
  return plan;
}
