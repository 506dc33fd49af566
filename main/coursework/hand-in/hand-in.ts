// Writes the zip and the report.
import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import type { CheckResult, HandInResult } from '../../protocol/coursework';
import type { Assignment } from '../assignment/assignment';
import { patchesOf, type Patch } from './changes';
import type { Comparison } from './plan';
import { writeReport } from './report';

export interface HandIn {
  folder: string;
  studentName: string;
  assignment: Assignment;
  comparison: Comparison;
  check: CheckResult;
  reasons: Record<string, string>;
}

const maxNameLength = 60;

function readMe(
  { studentName, assignment, comparison: { files, original } }: HandIn,
  patches: Patch[],
): string {
  const deleted = files.filter(({ status }) => status === 'deleted');
  return [
    `${assignment.title}: ${studentName}`,
    '',
    'files/ has the changed and new sources, at their paths in the tree.',
    `patches/ has the same changes, part by part. They apply to ${original}.`,
    'In the folder that holds kern/, apply each in turn with "patch -p1 -i FILE" or "git apply FILE":',
    '',
    ...patches.map(({ name }) => `    ${name}`),
    ...(deleted.length > 0
      ? ['', 'These files were deleted:', '', ...deleted.map(({ path }) => `    ${path}`)]
      : []),
    '',
  ].join('\n');
}

/** The student may have written in an earlier report, so a name that is taken gets a number. */
function freeNames(folder: string, studentName: string): { zip: string; report: string } {
  const words = studentName.normalize().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['student'];
  const name = [...words.join('-')].slice(0, maxNameLength).join('');
  for (let count = 1; ; count++) {
    const suffix = count > 1 ? `-${count}` : '';
    const names = {
      zip: join(folder, `${name}-hand-in${suffix}.zip`),
      report: join(folder, `${name}-report${suffix}.docx`),
    };
    if (!existsSync(names.zip) && !existsSync(names.report)) return names;
  }
}

export async function writeHandIn(handIn: HandIn): Promise<HandInResult> {
  const { folder, studentName, assignment, comparison, check, reasons } = handIn;
  const { files, original } = comparison;
  const patches = patchesOf(files, assignment.parts);
  const zip = zipSync(
    Object.fromEntries([
      ['README.txt', Buffer.from(readMe(handIn, patches))],
      ...files.flatMap(({ path, after }) =>
        after === undefined ? [] : [[`files/${path}`, Buffer.from(after, 'latin1')]],
      ),
      ...patches.map(({ name, bytes }) => [`patches/${name}`, bytes]),
    ]),
  );
  const report = await writeReport({
    assignment,
    studentName,
    date: new Date(),
    original,
    check,
    files,
    patches,
    reasons,
  });
  await mkdir(folder, { recursive: true });
  const names = freeNames(folder, studentName);
  try {
    await writeFile(names.zip, zip);
    await writeFile(names.report, report);
  } catch (error) {
    // Half of a hand-in must not be taken for a whole one.
    await Promise.allSettled(Object.values(names).map((file) => rm(file, { force: true })));
    throw error;
  }
  return { ...names, check };
}
