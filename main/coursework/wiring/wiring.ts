// The table of every call against its five places, and its faults as problems for the editor.
import type { Diagnostic, DiagnosticNote, Severity } from '../../../toolchain';
import { decodeText } from '../../../toolchain/text';
import type { Project } from '../../project/project';
import type { Place, Wiring, WiringRow } from '../../protocol/coursework';
import { wordPattern, type Sources } from '../sources';
import { judgeCall } from './cells';
import { findProgramSlips, type Slip } from './program-slips';
import { Survey } from './survey';

/** Sentences mark code with backquotes, which only the Assignment view draws. */
export const plainText = (text: string): string => text.replaceAll('`', '');

export const changeNote = ({ file, line }: Place): DiagnosticNote => ({
  file,
  line,
  column: 1,
  message: 'Make the change here.',
});

function toDiagnostic(sources: Sources, { flag, text, at, place }: Slip, severity: Severity): Diagnostic {
  const written = sources.text(at.file).split('\n')[at.line - 1] ?? '';
  return {
    file: at.file,
    line: at.line,
    column: Math.max(written.search(/\S/), 0) + 1,
    endLine: at.line,
    endColumn: written.length + 1,
    severity,
    message: plainText(text),
    flag,
    prominent: severity === 'warning',
    notes: place && place.file !== at.file ? [changeNote(place)] : undefined,
  };
}

/** `wanted` names the calls of the assignment, which get a row even before they have a number. */
export async function analyseWiring(project: Project, sources: Sources, wanted: string[]): Promise<Wiring> {
  const survey = new Survey(sources, wanted);
  const original = project.original.files();
  const originalNumbers = decodeText(original.get(survey.layout.numbers) ?? new Uint8Array()).text;
  const problems: Diagnostic[] = [];
  const rows = survey.callNames().map((name): WiringRow => {
    const facts = survey.factsAbout(name);
    const findings = Object.entries(judgeCall(survey, facts));
    for (const [, { problem, text, place }] of findings) {
      if (!problem) continue;
      const diagnostic = toDiagnostic(sources, { ...problem, text, place }, problem.severity);
      const isRepeat = problems.some(
        ({ file, message }) => file === diagnostic.file && message === diagnostic.message,
      );
      if (!isRepeat) problems.push({ ...diagnostic, fixIts: problem.fixIts });
    }
    const cells = Object.fromEntries(findings.map(([step, { problem, ...cell }]) => [step, cell]));
    return {
      name,
      number: facts.define?.value ?? null,
      begun:
        Boolean(facts.dispatch ?? facts.mentionLine ?? facts.handler ?? facts.kernelPrototype) ||
        findings.some(([, { state }]) => state === 'wrong') ||
        wanted.includes(name) ||
        !wordPattern(`SYS_${name}`).test(originalNumbers),
      cells: cells as WiringRow['cells'],
    };
  });
  const { programs } = await project.builder.describe();
  for (const slip of findProgramSlips(sources, programs, original)) {
    problems.push(toDiagnostic(sources, slip, 'warning'));
  }
  return { rows, problems };
}
