// `ide161 submit`.
import { resolve } from 'node:path';
import { UserError } from '../../errors';
import type { Project } from '../../project/project';
import type { OriginalChoice } from '../../protocol/coursework';
import type { Assignment } from '../assignment/assignment';
import { checkWithFlags, chooseAssignment, formatCheck, type CheckFlags } from '../command-line';
import { changeSettings, settingsOf } from '../settings';
import { partOrder } from './changes';
import { writeHandIn } from './hand-in';
import { compareWithOriginal, type Comparison } from './plan';

export interface SubmitFlags extends CheckFlags {
  out?: string;
  original?: string;
  move?: string[];
  plan?: boolean;
}

function readOriginal(text: string): OriginalChoice {
  if (text === 'opened' || text === 'starter') return { kind: text };
  if (/^git:./.test(text)) return { kind: 'git', revision: text.slice('git:'.length) };
  if (/\.(zip|tar|tgz|gz)$/i.test(text)) return { kind: 'archive', file: resolve(text) };
  throw new UserError(
    `"${text}" names no original. Give opened, starter, git:REVISION, or a .tar.gz or .zip file.`,
  );
}

function readMove(text: string, { parts }: Assignment, { files }: Comparison): [string, string][] {
  const [, what, part] = /^(.+)=([^=]+)$/.exec(text) ?? [];
  const order = partOrder(parts);
  if (!order.includes(part))
    throw new UserError(`Write --move CHANGE=PART, where PART is one of: ${order.join(', ')}.`);
  const changes = files
    .flatMap((file) => file.changes)
    .filter(({ id, path }) => id === what || path === what);
  if (changes.length === 0)
    throw new UserError(`"${what}" is not a change or a changed file. --plan lists them.`);
  return changes.map(({ id }) => [id, part]);
}

function formatPlan({ parts }: Assignment, { files }: Comparison): string {
  const changes = files.flatMap((file) => file.changes);
  return partOrder(parts)
    .flatMap((part) => changes.filter((change) => change.part === part))
    .map(
      ({ part, id, path, line, added, removed }) =>
        `${part.padEnd(5)} ${id}  ${path}:${line}  +${added} -${removed}`,
    )
    .join('\n');
}

export async function submit(project: Project, flags: SubmitFlags): Promise<void> {
  const studentName = flags.name?.trim() ?? '';
  if (!flags.plan && (!studentName || !flags.out)) {
    throw new UserError('Give your name and a folder: ide161 submit --name "Your Name" --out FOLDER');
  }
  const assignment = chooseAssignment(project, flags);
  const stored = settingsOf(project).read();
  const original = flags.original === undefined ? stored.original : readOriginal(flags.original);
  let comparison = await compareWithOriginal(project, assignment, { ...stored, original });
  if (flags.move) {
    changeSettings(project, {
      moves: Object.fromEntries(flags.move.flatMap((move) => readMove(move, assignment, comparison))),
    });
    comparison = await compareWithOriginal(project, assignment, { ...settingsOf(project).read(), original });
  }
  const warn = (): void => comparison.warnings.forEach((warning) => console.error(`warning: ${warning}`));
  if (flags.plan || !flags.out) {
    console.log(formatPlan(assignment, comparison));
    return warn();
  }
  const check = await checkWithFlags(project, assignment, flags);
  console.error(formatCheck(check));
  warn();
  const folder = resolve(flags.out);
  const { zip, report } = await writeHandIn({
    folder,
    studentName,
    assignment,
    comparison,
    check,
    reasons: stored.reasons ?? {},
  });
  console.log(`${zip}\n${report}`);
}
