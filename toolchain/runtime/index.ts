// The fallback runtime, which stands in for gcc's libgcc.
import type { Unit } from '../plan/types';
import { generatedFolder } from '../tree/paths';
import { sourceFile } from '../tree/snapshot';
import type { MadeFiles } from '../tree/view';
import floatText from './float.c?raw';
import integerText from './integer.c?raw';

const files = Object.entries({ integer: integerText, float: floatText }).map(([name, text]) =>
  sourceFile(`${generatedFolder}/runtime/${name}.c`, text),
);

export const runtimeFiles: MadeFiles = files.map((file) => [file.path, file]);

export const [integerRuntime, floatRuntime]: Unit[] = files.map(({ path }) => ({
  source: path,
  place: { file: path, line: 1 },
  settings: { flags: ['-O1', '-fno-inline'], quoteFolders: [], includeFolders: [], forcedIncludes: [] },
}));

/** Few trees need the floating-point part, so it is compiled only once a link has asked for it. */
export const isFloatRoutine = (symbol: string): boolean => /^__[a-z]+[sd]f([23]|[sd]i)?$/.test(symbol);
