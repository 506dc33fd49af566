// Compares the project with the original that the student chose.
import type { Project } from '../../project/project';
import { readSourceFiles } from '../../project/source-files';
import type { CourseworkSettings, HandInPlan, OriginalChoice } from '../../protocol/coursework';
import type { Assignment } from '../assignment/assignment';
import { Sources } from '../sources';
import { compareTrees, type HandedFile } from './changes';
import { describeOriginal, originalFiles } from './original';

export interface Comparison {
  files: HandedFile[];
  /** In words. */
  original: string;
  warnings: string[];
}

const firstOpened: OriginalChoice = { kind: 'opened' };
const suspiciouslyMany = 60;

export async function compareWithOriginal(
  project: Project,
  { parts }: Assignment,
  { original: choice = firstOpened, moves = {} }: CourseworkSettings,
): Promise<Comparison> {
  const before = await originalFiles(project, choice);
  const { parseC } = await Sources.read(project.root);
  const files = compareTrees(before, readSourceFiles(project.root), parts, moves, parseC);
  const original = describeOriginal(choice);
  const warnings: string[] = [];
  if (files.length === 0) {
    warnings.push(
      `Nothing differs from ${original}. If you began elsewhere, compare with the starter, a git revision or the course's archive.`,
    );
  }
  if (files.length > suspiciouslyMany) {
    warnings.push(`${files.length} files differ from ${original}. Check that it is the tree you began with.`);
  }
  const onlyLineEnds = files.filter(
    ({ before: old, after }) => old?.replaceAll('\r', '') === after?.replaceAll('\r', ''),
  );
  if (onlyLineEnds.length > 0) {
    const others = onlyLineEnds.length > 1 ? ` and ${onlyLineEnds.length - 1} more files` : '';
    warnings.push(
      `Only the line ends have changed in ${onlyLineEnds[0].path}${others}. The patches will have those changes too.`,
    );
  }
  return { files, original, warnings };
}

export const planOf = ({ files, warnings }: Comparison): HandInPlan => ({
  files: files.map(({ path, status, changes }) => ({ path, status, changes })),
  warnings,
});
