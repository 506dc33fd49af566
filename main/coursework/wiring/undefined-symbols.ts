// Turns the linker's "undefined symbol" into the step that the student has left out.
import type { Diagnostic } from '../../../toolchain';
import type { Pointer } from '../../protocol/coursework';
import { Sources } from '../sources';
import { fileListPlace, judgeCall, unlistedFileStep } from './cells';
import { looseName, Survey } from './survey';
import { changeNote, plainText } from './wiring';

function stepForProgram(survey: Survey, symbol: string): Pointer | undefined {
  const { sources, layout } = survey;
  const facts = survey.factsAbout(symbol);
  const { number } = judgeCall(survey, facts);
  if (facts.define) {
    const text = `Its number is on line ${facts.define.line} of ${layout.numbers}. ${number.text.replace('this line', 'that line')}`;
    return facts.define.skipped && { ...number, text };
  }
  const meant = survey.callNames().find((name) => name !== symbol && looseName(name) === looseName(symbol));
  if (meant) return { text: `A program reaches that system call by the name \`${meant}\`. Call that.` };
  if (symbol === 'kprintf') {
    return { text: 'Only the kernel has `kprintf`. A program prints through a system call.' };
  }
  const userFunctions = sources.functionsNamed(symbol, sources.matching(/^(?!kern\/).*\.[ch]$/));
  if (userFunctions.some(({ declaration }) => declaration.isDefinition)) return undefined;
  const isCall = facts.dispatch ?? facts.handler ?? facts.kernelPrototype ?? facts.misplacedPrototype;
  if (isCall || facts.userPrototype?.file === layout.userPrototypes) {
    return { ...number, text: `The call has no number, so the C library has no stub for it. ${number.text}` };
  }
  if (survey.kernelDefinition(symbol)) {
    return { text: `\`${symbol}\` is in the kernel, which a program can reach only through a system call.` };
  }
  if (facts.userPrototype) return undefined;
  return {
    ...number,
    text: `Check its spelling. If it is a new system call, it needs a number. ${number.text}`,
  };
}

function stepForKernel(survey: Survey, symbol: string): Pointer | undefined {
  const found = survey.kernelDefinition(symbol);
  if (found && !survey.isCompiled(found.file)) {
    return { text: unlistedFileStep(survey, found.file), place: fileListPlace(survey) };
  }
  if (found?.declaration.isExported === false) {
    return {
      text: `It is \`static\` in ${found.file}, which hides it from other files. Remove that word.`,
      place: found,
    };
  }
  if (found) return undefined;
  const [lookalike] = survey.lookalikes(symbol);
  if (lookalike) {
    return {
      text: `${lookalike.file} has \`${lookalike.declaration.name}\`. Use one name in both places.`,
      place: lookalike,
    };
  }
  if (symbol === 'printf') return { text: 'The kernel has no `printf`. Use `kprintf`.' };
  const facts = survey
    .callNames()
    .map((name) => survey.factsAbout(name))
    .find(({ handlerName }) => handlerName === symbol);
  return facts && judgeCall(survey, facts).handler;
}

/** Gives back the same diagnostics, with the step added to those that it can explain. */
export async function explainUndefinedSymbols(
  root: string,
  diagnostics: Diagnostic[],
): Promise<Diagnostic[]> {
  const survey = new Survey(await Sources.read(root));
  return diagnostics.map((diagnostic) => {
    const { flag, symbol, program } = diagnostic;
    if (flag !== 'undefined-symbol' || !symbol || !/^\w+$/.test(symbol)) return diagnostic;
    const step = program ? stepForProgram(survey, symbol) : stepForKernel(survey, symbol);
    if (!step) return diagnostic;
    const message = `undefined symbol: ${symbol}. ${plainText(step.text)}`;
    return { ...diagnostic, message, notes: step.place && [changeNote(step.place)] };
  });
}
