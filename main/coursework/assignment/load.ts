// Which assignment applies to a project.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { decodeText } from '../../../toolchain/text';
import { UserError } from '../../errors';
import { parseAssignment, type Assignment } from './assignment';

const assignmentFileName = 'assignment.json';
const defaultAssignment = 'system-calls';

const builtIn = new Map(
  Object.entries(
    import.meta.glob<string>('../../../assignments/*.json', {
      query: '?raw',
      import: 'default',
      eager: true,
    }),
  ).map(([file, text]) => [basename(file, '.json'), text]),
);

export function builtInAssignments(): { id: string; title: string }[] {
  return [...builtIn]
    .map(([id, text]) => ({ id, title: parseAssignment(text, id).title }))
    .sort((a, b) => a.title.localeCompare(b.title));
}

/** A built-in assignment by its id, or a file by its path. */
export function loadAssignment(idOrFile: string): Assignment {
  const text = builtIn.get(idOrFile);
  if (text === undefined && !existsSync(idOrFile)) {
    throw new UserError(
      `There is no assignment "${idOrFile}". Give the path of a file, or one of: ${[...builtIn.keys()].join(', ')}.`,
    );
  }
  return parseAssignment(text ?? decodeText(readFileSync(idOrFile)).text, idOrFile);
}

/** The file that came with the tree, or else the built-in assignment that the student chose. */
export function projectAssignment(
  root: string,
  chosen = '',
): { assignment: Assignment; builtIn: string | null } {
  const file = join(root, assignmentFileName);
  if (existsSync(file)) return { assignment: loadAssignment(file), builtIn: null };
  const id = builtIn.has(chosen) ? chosen : defaultAssignment;
  return { assignment: loadAssignment(id), builtIn: id };
}
