// What `ide161 check` and `ide161 submit` share.
import { buildAndReport } from '../cli/build-project';
import type { Project } from '../project/project';
import type { CheckResult, PartResult } from '../protocol/coursework';
import type { Assignment } from './assignment/assignment';
import { loadAssignment, projectAssignment } from './assignment/load';
import { checkProject } from './check/check';
import { settingsOf } from './settings';
import { plainText } from './wiring/wiring';

export interface CheckFlags {
  name?: string;
  assignment?: string;
  config?: string;
}

export function chooseAssignment(project: Project, { assignment }: CheckFlags): Assignment {
  if (assignment !== undefined) return loadAssignment(assignment);
  return projectAssignment(project.root, settingsOf(project).read().assignment).assignment;
}

export function checkWithFlags(
  project: Project,
  assignment: Assignment,
  { name = '', config }: CheckFlags,
): Promise<CheckResult> {
  return checkProject(project, {
    assignment,
    studentName: name,
    build: (programs) => buildAndReport(project, { config, programs }, 'brief'),
  });
}

function formatPart({ id, title, passed, points, maxPoints, reason, advice }: PartResult): string[] {
  return [
    `${passed ? 'PASS' : 'FAIL'}  ${id}  ${title} (${points} of ${maxPoints})`,
    `      ${plainText(reason)}`,
    ...advice.map(({ text }) => `      - ${plainText(text)}`),
  ];
}

export function formatCheck({ parts, points, maxPoints }: CheckResult): string {
  return [...parts.flatMap(formatPart), `${points} of ${maxPoints} points`].join('\n');
}

/** The result for a script to read, in version 1 of its format. */
export function checkJson(result: CheckResult): string {
  const parts = result.parts.map((part) => ({
    ...part,
    reason: plainText(part.reason),
    advice: part.advice.map(({ text, place }) => ({ text: plainText(text), ...place })),
  }));
  return JSON.stringify({ version: 1, ...result, parts }, null, 2);
}
