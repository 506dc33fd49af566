// Opens a Makefile in the surroundings that `configure` would have made for it.
import { Makefile } from '../make/makefile';
import { parseCommands } from '../make/shell';
import { generatedFolder, installFolder, resolveIn, virtualRoot } from '../tree/paths';
import { sourceFile, type Snapshot, type SourceFile } from '../tree/snapshot';
import type { Family } from '../types';

/** What recipes call the tools. It is by these names that a recipe is understood. */
export const tools = { compiler: 'cc', linker: 'ld', make: 'make', host: 'host-tool' } as const;

const defaultDefinitions = sourceFile(
  'defs.mk',
  `CFLAGS+=-Wall -W -Wwrite-strings -O2
KCFLAGS+=-Wall -W -Wwrite-strings
TREE_CFLAGS=-I$(OSTREE)/include
TREE_LDFLAGS=$(OSTREE)/lib/crt0.o
TREE_LIBS=-lc`,
);

const absolute = (path: string): string => resolveIn('/', `.${virtualRoot}/${path}`);

export function openMakefile(
  snapshot: Snapshot,
  family: Family,
  folder: string,
  standIns: SourceFile[] = [],
): Makefile {
  const sample = snapshot.read('defs.mk.sample');
  const definitions =
    family === '1.11' ? [sample ? sourceFile('defs.mk', sample.text) : defaultDefinitions] : [];
  const makefile = new Makefile(snapshot, folder, family === '1.11' ? 'gnu' : 'bsd', [
    ...standIns,
    ...definitions,
  ]);
  const hostTools = ['CC', 'LDCC', 'AS', 'LD', 'AR', 'RANLIB'].map((tool) => [`HOST_${tool}`, tools.host]);
  const lesserTools = ['AS', 'AR', 'RANLIB', 'SIZE', 'NM', 'STRIP'].map((tool) => [tool, tool.toLowerCase()]);
  makefile.variables.fix({
    ...Object.fromEntries([...hostTools, ...lesserTools]),
    CC: tools.compiler,
    LDCC: tools.compiler,
    LD: tools.linker,
    MAKE: tools.make,
    RM: 'rm -f',
    PLATFORM: family === '1.11' ? 'mips' : 'sys161',
    // A tree names the root of whoever configured it last.
    OSTREE: absolute(installFolder),
    CURDIR: absolute(folder),
    ...(family !== '1.11' && {
      MACHINE: 'mips',
      INSTALLTOP: absolute(installFolder),
      '.CURDIR': absolute(folder),
      MYBUILDDIR: absolute(`${generatedFolder}/${folder}`),
      MKDIRS: '',
      BUILDSYMLINKS: 'no',
    }),
  });
  return makefile;
}

/** The words that `text` expands to, unquoted as the shell would. */
export function argumentsOf({ variables }: Makefile, text: string): string[] {
  return parseCommands(variables, `${tools.compiler} ${text}`)[0].words.slice(1);
}
