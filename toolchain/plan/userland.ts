// Finds the libraries and programs of a tree.
import { warningAt } from '../diagnostics/diagnostic';
import { missingFile } from '../diagnostics/missing';
import { resolveIn } from '../tree/paths';
import type { Snapshot } from '../tree/snapshot';
import type { Diagnostic, Family } from '../types';
import { planFolder, type FolderPlan } from './folder';
import { classicHeaders, headerMounts } from './headers';
import type { UserlandPlan } from './types';

const holdsNoPrograms = /^(kern|man|build|root|common|mk|include)(\/|$)|(^|\/)(CVS|node_modules|hostcompat)$/;
const searchDepth = 4;

function foldersUnder(snapshot: Snapshot, folder: string, depth: number): string[] {
  if (depth === 0) return [];
  return snapshot
    .names(folder, 'folder')
    .map((name) => resolveIn(folder, name))
    .filter((child) => !holdsNoPrograms.test(child) && !snapshot.kind(`${child}/kern/conf`))
    .flatMap((child) => [child, ...foldersUnder(snapshot, child, depth - 1)]);
}

/** The folders that `make` at the top enters. */
function listedFolders(
  snapshot: Snapshot,
  family: Family,
  diagnostics: Diagnostic[],
): Map<string, FolderPlan> {
  const top = planFolder(snapshot, family, '.');
  const plans = new Map(top ? [['.', top]] : []);
  for (const { subfolders } of plans.values()) {
    for (const { folder, place } of subfolders) {
      if (plans.has(folder) || holdsNoPrograms.test(folder)) continue;
      const plan = planFolder(snapshot, family, folder);
      if (plan) plans.set(folder, plan);
      else {
        const missing = snapshot.kind(folder) ? `${folder}/Makefile` : folder;
        diagnostics.push({ ...missingFile(snapshot, missing, place), severity: 'warning' });
      }
    }
  }
  return plans;
}

export function planUserland(snapshot: Snapshot, family: Family): UserlandPlan {
  const diagnostics: Diagnostic[] = [];
  const listed = listedFolders(snapshot, family, diagnostics);
  const unlisted = foldersUnder(snapshot, '.', searchDepth)
    .filter((folder) => !listed.has(folder))
    .flatMap((folder) => planFolder(snapshot, family, folder) ?? []);
  const plans = [...listed.values(), ...unlisted];
  for (const plan of listed.values())
    if (!plan.program && !plan.library) diagnostics.push(...plan.diagnostics);

  const programs = new Map<string, UserlandPlan['programs'][number]>();
  for (const { program } of plans) {
    if (!program) continue;
    const isListed = listed.has(program.folder) || !listed.has('.');
    const rival = programs.get(program.path);
    // A copied Makefile that keeps its PROG must not take the original's place.
    const [kept, lost] =
      rival && !program.folder.endsWith(program.path)
        ? [rival, program]
        : [{ ...program, listed: isListed }, rival];
    programs.set(program.path, kept);
    if (lost && listed.has(lost.folder)) {
      const message = `${kept.folder} also makes ${program.path}, so this folder is not built. Give PROG a name of its own.`;
      diagnostics.push(warningAt(lost.place, message, 'makefile'));
    }
  }
  const installing = family === '1.11' ? [] : [planFolder(snapshot, family, 'kern'), ...plans];
  return {
    programs: [...programs.values()].sort((a, b) => (a.path < b.path ? -1 : 1)),
    libraries: plans.flatMap(({ library }) => library ?? []),
    made: plans.flatMap(({ made }) => made),
    mounts: headerMounts(
      family === '1.11' ? [classicHeaders] : installing.flatMap((plan) => plan?.headers ?? []),
    ),
    diagnostics,
  };
}
