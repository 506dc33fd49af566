// "New system call": the lines that wire a prototype into those of the five places that lack it.
import { posix } from 'node:path';
import { UserError } from '../../errors';
import type { Place } from '../../protocol/coursework';
import { formatPrototype, parsePrototype, type Parameter, type Prototype } from '../prototype';
import { lineAt, type Sources } from '../sources';
import type { Dispatcher } from './dispatcher';
import type { Insertion } from './insertions';
import { listedName } from './layout';
import { Survey } from './survey';

const kernelType = ({ type, isPointer }: Parameter): string =>
  isPointer ? `${/^[^*]*\bconst\b[^*]*\*$/.test(type) ? 'const_' : ''}userptr_t` : type;

function handlerOf({ name, result, parameters }: Prototype): Prototype {
  let resultName = 'retval';
  while (parameters.some((parameter) => parameter.name === resultName)) resultName += '_out';
  const own = parameters.map((parameter) => ({ ...parameter, type: kernelType(parameter) }));
  const out = result === 'void' ? [] : [{ name: resultName, type: 'int32_t *', isPointer: true }];
  return { name: `sys_${name}`, result: 'int', parameters: [...own, ...out] };
}

function caseLines({ name, result, parameters }: Prototype, dispatcher: Dispatcher): string[] {
  const { caseIndent, bodyIndent, frame, error } = dispatcher;
  const args = parameters.map(
    (parameter, index) => `${parameter.isPointer ? `(${kernelType(parameter)})` : ''}${frame}->tf_a${index}`,
  );
  if (result !== 'void') args.push(`&${dispatcher.result}`);
  return [
    `${caseIndent}case SYS_${name}:`,
    `${bodyIndent}${error} = sys_${name}(${args.join(', ')});`,
    `${bodyIndent}break;`,
    '',
  ];
}

function handlerLines(call: Prototype): string[] {
  const handler = handlerOf(call);
  const out = handler.parameters.at(call.parameters.length);
  return [
    '',
    `/* Returns 0 or an error code.${out ? ` The program gets *${out.name}.` : ''} */`,
    formatPrototype(handler),
    '{',
    `\t/* Write ${call.name} here. */`,
    ...call.parameters.map(({ name }) => `\t(void)${name};`),
    ...(out ? [`\t*${out.name} = 0;`] : []),
    '\treturn 0;',
    '}',
  ];
}

const newFileHeading = [
  '/*',
  ' * System call handlers.',
  ' */',
  ...['types.h', 'kern/errno.h', 'lib.h', 'syscall.h', 'thread.h'].map((header) => `#include <${header}>`),
];

/** At the end of a header, inside its include guard. */
function declaration(sources: Sources, file: string, prototype: Prototype): Insertion {
  const { code, text } = sources.parsed(file);
  const guardEnd = /^\s*#\s*ifndef/.test(code) ? code.search(/#\s*endif\s*$/) : -1;
  const before = text.slice(0, guardEnd < 0 ? undefined : guardEnd).trimEnd();
  return { file, line: lineAt(before, before.length) + 1, lines: [`${formatPrototype(prototype)};`] };
}

/** After the last system call in the header for programs, which has other functions too. */
function userDeclaration({ sources, layout, numbers }: Survey, call: Prototype): Insertion {
  const atEnd = declaration(sources, layout.userPrototypes, call);
  const { text, declarations } = sources.parsed(layout.userPrototypes);
  const last = declarations.findLast(
    ({ name, kind }) => kind === 'function' && numbers.defines.some((define) => define.name === name),
  );
  // A comment that begins on that line may go on below it.
  const rest = last ? text.slice(last.end, text.indexOf('\n', last.end)) : '';
  return last && !/\/\*(?!.*\*\/)/.test(rest) ? { ...atEnd, line: lineAt(text, last.end) + 1 } : atEnd;
}

/** With its number in line with the one above. */
function defineLine({ numbers }: Survey, name: string): string {
  const above = numbers.defines.findLast(({ skipped }) => !skipped)?.text ?? '';
  return `#define SYS_${name} `.padEnd(above.search(/\S+\s*$/)) + numbers.nextFree;
}

function listing({ sources, layout }: Survey): Insertion {
  const lines = sources.text(layout.fileList).trimEnd().split('\n');
  const name = listedName(layout.handlers);
  const sibling = new RegExp(`^(file\\s+)${posix.dirname(name)}/`);
  const last = lines.findLastIndex((line) => sibling.test(line));
  const start = sibling.exec(lines[last] ?? '')?.[1] ?? 'file\t';
  return { file: layout.fileList, line: (last < 0 ? lines.length : last + 1) + 1, lines: [start + name] };
}

function refuseClash(sources: Sources, name: string): void {
  const library = sources.matching(/^((user(land)?|common)\/)?(lib\/libc|libc|lib\/crt0)\/.*\.[cS]$/);
  const [clash] = sources.definitionsOf(name, library);
  if (clash) throw new UserError(`The C library already has ${name}, in ${clash.file}. Choose another name.`);
  if (name === 'main' || name === 'errno')
    throw new UserError(`Every program has its ${name}. Choose another name.`);
}

export function planNewCall(
  sources: Sources,
  prototypeText: string,
): { insertions: Insertion[]; handler: Place } {
  const call = parsePrototype(prototypeText);
  const survey = new Survey(sources);
  const { layout, numbers, dispatcher } = survey;
  const lost = (what: string, file: string): UserError =>
    new UserError(`${what} is missing from ${file}, or the file has a syntax error. Mend that first.`);
  if (!numbers.endLine) throw lost('The marker /*CALLEND*/', layout.numbers);
  if (!dispatcher?.insertionLine) throw lost(`The switch in ${layout.dispatcher}`, layout.dispatcherFile);
  for (const file of [layout.userPrototypes, layout.kernelPrototypes, layout.fileList]) {
    if (!sources.has(file)) throw new UserError(`${file} is missing. Restore it from your course's sources.`);
  }
  const facts = survey.factsAbout(call.name);
  if (!facts.define) refuseClash(sources, call.name);
  const begun = facts.handler ?? facts.kernelPrototype;
  if (begun || facts.dispatch || facts.mentionLine) {
    // Lines made from the prototype might not agree with those that the student wrote.
    throw new UserError(
      `The kernel already has ${call.name}, in ${begun?.file ?? layout.dispatcherFile}. The system call table shows what is left to do.`,
    );
  }

  const written = sources.text(layout.handlers).replace(/\n$/, '');
  const heading = written === '' ? newFileHeading : [];
  const end = written === '' ? 1 : lineAt(written, written.length) + 1;
  const body = [...heading, ...handlerLines(call)];
  const insertions = [
    !facts.define && {
      file: layout.numbers,
      line: numbers.endLine,
      lines: [defineLine(survey, call.name)],
    },
    !facts.userPrototype && userDeclaration(survey, call),
    declaration(sources, layout.kernelPrototypes, handlerOf(call)),
    { file: layout.dispatcherFile, line: dispatcher.insertionLine, lines: caseLines(call, dispatcher) },
    { file: layout.handlers, line: end, lines: body },
    !survey.isCompiled(layout.handlers) && listing(survey),
  ];
  return {
    insertions: insertions.filter((insertion) => insertion !== false),
    handler: { file: layout.handlers, line: end + body.indexOf('{') + 1 },
  };
}
