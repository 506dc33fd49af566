// Judges each of a call's five places, and says what to do about it.
import type { FixIt, Severity } from '../../../toolchain';
import type { Place, WiringCell, WiringStep } from '../../protocol/coursework';
import { findPlace } from '../landmarks';
import type { Found } from '../sources';
import { listedName } from './layout';
import type { CallFacts, Survey } from './survey';

export interface Finding extends WiringCell {
  /** What the editor shows. A gap has no line of its own, so it goes on one that shows the call was begun. */
  problem?: { flag: string; severity: Severity; at: Place; fixIts?: FixIt[] };
}

const done = (text: string, place?: Place): Finding => ({
  state: 'done',
  text,
  place: place && { file: place.file, line: place.line },
});

function wrong(flag: string, text: string, { file, line }: Place, fixIts?: FixIt[]): Finding {
  const place = { file, line };
  return { state: 'wrong', text, place, problem: { flag, severity: 'warning', at: place, fixIts } };
}

function missing(flag: string, text: string, place: Place | undefined, at: Place | undefined): Finding {
  return { state: 'missing', text, place, problem: at && { flag, severity: 'warning', at } };
}

const replaceLine = (line: number, old: string, text: string): FixIt => ({
  line,
  column: 1,
  endLine: line,
  endColumn: old.length + 1,
  text,
});

const insertBefore = (line: number, text: string): FixIt => replaceLine(line, '', `${text}\n`);

const casePlace = ({ layout }: Survey, { dispatch }: CallFacts): Place | undefined =>
  dispatch && { file: layout.dispatcherFile, line: dispatch.line };

/** The last line of a header that is inside its include guard. */
function endOfHeader({ sources }: Survey, file: string): Place | undefined {
  if (!sources.has(file)) return undefined;
  const lines = sources.text(file).split('\n');
  return { file, line: lines.findLastIndex((line) => /^\s*#\s*endif/.test(line)) + 1 || lines.length };
}

/** Where `conf.kern` lists the neighbours of a handler's file. */
export function fileListPlace({ sources, layout }: Survey): Place | undefined {
  return findPlace(sources, [
    { file: layout.fileList, text: listedName(layout.handlers).replace(/[^/]+$/, '') },
  ]);
}

export function unlistedFileStep({ layout }: Survey, file: string): string {
  return `${file} is not compiled. Add the line \`file ${listedName(file)}\` to ${layout.fileList}.`;
}

function judgeNumber(survey: Survey, facts: CallFacts): Finding {
  const { name, define, sameNumberAs } = facts;
  const { endLine, nextFree } = survey.numbers;
  const file = survey.layout.numbers;
  if (!define) {
    const text = `Add \`#define SYS_${name} ${survey.freeNumberFor(name)}\` to ${file}, just above \`/*CALLEND*/\`.`;
    return missing('syscall-number', text, { file, line: endLine ?? 1 }, casePlace(survey, facts));
  }
  const { line, skipped, value } = define;
  const place = { file, line };
  const noStub = `The course's stub script skips this line, so programs get no \`${name}\``;
  const plain = `#define SYS_${name} ${value ?? define.spelled}`;
  if (skipped === 'outside') {
    const move = endLine
      ? [insertBefore(endLine, plain), { ...replaceLine(line, '', ''), endLine: line + 1 }]
      : undefined;
    return wrong(
      'syscall-stub',
      `${noStub}. Move it between \`/*CALLBEGIN*/\` and \`/*CALLEND*/\`.`,
      place,
      move,
    );
  }
  if (skipped === 'comment') {
    const comment = /\/\/.*|\/\*.*\*\//.exec(define.text)?.[0];
    const lift = comment ? [replaceLine(line, define.text, `${comment}\n${plain}`)] : undefined;
    return wrong('syscall-stub', `${noStub}. Move the comment to a line of its own.`, place, lift);
  }
  if (skipped) {
    const text = `${noStub}. Write just \`${plain}\`, from the left margin, with one space after \`#define\`.`;
    return wrong('syscall-stub', text, place, [replaceLine(line, define.text, plain)]);
  }
  if (sameNumberAs) {
    const text = `${value} is already the number of \`${sameNumberAs.name}\`. Give \`${name}\` a free one, such as ${nextFree}.`;
    return wrong('syscall-number-twice', text, place, [
      replaceLine(line, define.text, `#define SYS_${name} ${nextFree}`),
    ]);
  }
  return done(`\`SYS_${name}\` is ${value ?? define.spelled}.`, place);
}

function judgeUserPrototype(survey: Survey, facts: CallFacts): Finding {
  const { name, userPrototype, misplacedPrototype } = facts;
  const file = survey.layout.userPrototypes;
  if (userPrototype) return done(`Programs see \`${name}\` in ${userPrototype.file}.`, userPrototype);
  if (misplacedPrototype) {
    const text = `\`${name}\` is declared in the kernel's ${misplacedPrototype.file}. Move it to ${file}, the header for programs.`;
    return wrong('syscall-wrong-header', text, misplacedPrototype);
  }
  const text = `Declare \`${name}\` for programs in ${file}.`;
  return missing('syscall-prototype', text, endOfHeader(survey, file), casePlace(survey, facts));
}

function judgeKernelPrototype(survey: Survey, facts: CallFacts): Finding {
  const { handlerName, kernelPrototype } = facts;
  const file = survey.layout.kernelPrototypes;
  if (!handlerName)
    return done('The case does the work itself, so nothing needs declaring.', casePlace(survey, facts));
  if (kernelPrototype)
    return done(`The kernel sees \`${handlerName}\` in ${kernelPrototype.file}.`, kernelPrototype);
  const text = `Declare \`${handlerName}\` in ${file}.`;
  return missing('syscall-prototype', text, endOfHeader(survey, file), casePlace(survey, facts));
}

function returnsValue({ sources }: Survey, { file, declaration }: Found): boolean {
  return !/\bvoid\s*$/.test(sources.text(file).slice(declaration.from, declaration.nameFrom));
}

function judgeDispatch(survey: Survey, facts: CallFacts): Finding {
  const { name, dispatch, mentionLine, handler, handlerName = '' } = facts;
  const { dispatcher, layout } = survey;
  const file = layout.dispatcherFile;
  if (mentionLine) return done(`${file} handles \`SYS_${name}\`.`, { file, line: mentionLine });
  if (!dispatch || !dispatcher) {
    const text = `Add \`case SYS_${name}:\` to \`${layout.dispatcher}\`. Without it the kernel answers "Unknown syscall".`;
    return missing('syscall-case', text, { file, line: dispatcher?.insertionLine ?? 1 }, handler);
  }
  const place = { file, line: dispatch.line };
  const { error, bodyIndent } = dispatcher;
  const fine = done(`\`${layout.dispatcher}\` has a case for \`${dispatch.label}\`.`, place);
  if (name === '_exit' || dispatch.calls.includes('thread_exit')) return fine;
  if (dispatch.fallsInto) {
    const text = `The case for \`${name}\` has no \`break\`, so it runs on into \`${dispatch.fallsInto}\`.`;
    return wrong('syscall-break', text, place, [insertBefore(dispatch.lastLine + 1, `${bodyIndent}break;`)]);
  }
  if (dispatch.setsError || dispatch.jumpsAway) return fine;
  const neverSet = `The case for \`${name}\` never sets \`${error}\``;
  if (!dispatcher.errorHasInitialValue) {
    const text = `${neverSet}, so whether the call fails is left to chance. Set it to 0, or to the handler's error code.`;
    const clear =
      dispatch.lastLine > dispatch.line
        ? [insertBefore(dispatch.line + 1, `${bodyIndent}${error} = 0;`)]
        : undefined;
    return wrong('syscall-err', text, place, clear);
  }
  if (handler && returnsValue(survey, handler) && dispatch.discarded.includes(handlerName)) {
    const text = `${neverSet}: what \`${handlerName}\` returns is thrown away. Store an error code in \`${error}\`, or a result in \`${dispatcher.result}\`.`;
    return wrong('syscall-err', text, place);
  }
  const text = `${neverSet}. That works here because \`${error}\` has a first value, which it lacks in OS/161 as released.`;
  return { ...fine, text, problem: { flag: 'syscall-err', severity: 'note', at: place } };
}

function judgeHandler(survey: Survey, facts: CallFacts): Finding {
  const { handlerName, handler } = facts;
  const { layout, sources } = survey;
  if (!handlerName) return done('The case does the work itself.', casePlace(survey, facts));
  if (!handler) {
    const exists = sources.has(layout.handlers);
    const text = `Write \`${handlerName}\` in ${layout.handlers}${exists ? '' : `, and list that file in ${layout.fileList}`}.`;
    const end = { file: layout.handlers, line: sources.text(layout.handlers).split('\n').length };
    return missing('syscall-handler', text, exists ? end : fileListPlace(survey), casePlace(survey, facts));
  }
  if (handler.file.endsWith('.c') && !survey.isCompiled(handler.file)) {
    return {
      ...wrong('syscall-unlisted-file', unlistedFileStep(survey, handler.file), handler),
      place: fileListPlace(survey),
    };
  }
  return done(`\`${handlerName}\` is in ${handler.file}.`, handler);
}

export function judgeCall(survey: Survey, facts: CallFacts): Record<WiringStep, Finding> {
  return {
    number: judgeNumber(survey, facts),
    userPrototype: judgeUserPrototype(survey, facts),
    kernelPrototype: judgeKernelPrototype(survey, facts),
    dispatch: judgeDispatch(survey, facts),
    handler: judgeHandler(survey, facts),
  };
}
