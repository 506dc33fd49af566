// What the Makefile of one folder outside the kernel makes.
import { errorAt, quote, reportingTo } from '../diagnostics/diagnostic';
import type { Makefile } from '../make/makefile';
import { wordsOf } from '../make/patterns';
import { basename, isInsideTree, resolveIn, virtualRoot } from '../tree/paths';
import { sourceFile, type Snapshot, type SourceFile } from '../tree/snapshot';
import type { MadeFiles } from '../tree/view';
import type { Diagnostic, Family } from '../types';
import { openMakefile } from './environment';
import { followGoals, type Subfolder } from './goals';
import { installedHeaders, type InstalledHeaders } from './headers';
import { madeFiles } from './made-files';
import { Recipes } from './recipes';
import type { CompileSettings, LibraryPlan, LinkSettings, ProgramPlan } from './types';

const startupObject = 'crt0.o';
export const isStartup = (object: string): boolean => basename(object) === startupObject;

export interface FolderPlan {
  program?: ProgramPlan;
  library?: LibraryPlan;
  subfolders: Subfolder[];
  made: MadeFiles;
  headers?: InstalledHeaders;
  /** The same list as its program's or library's. */
  diagnostics: Diagnostic[];
}

export function makefileIn(snapshot: Snapshot, folder: string): SourceFile | undefined {
  const names = ['GNUmakefile', 'makefile', 'Makefile'];
  return names.map((name) => snapshot.read(resolveIn(folder, name))).find(Boolean);
}

function emptyProgram({ variables }: Makefile, name: string): ProgramPlan {
  const { folder, diagnostics } = variables;
  const place = variables.placeOf('PROG');
  const above = basename(resolveIn(folder, '..'));
  const path = resolveIn('.', `./${variables.value('BINDIR').trim() || above}/${name}`);
  const plan = {
    path,
    folder,
    place,
    diagnostics,
    units: [],
    link: { flags: [], libraries: [], objects: [] },
  };
  if (isInsideTree(path) && !/\s/.test(path)) return plan;
  diagnostics.push(
    errorAt(place, `A program cannot be installed as ${quote(path)}. Mend PROG or BINDIR.`, 'makefile'),
  );
  return { ...plan, path: folder };
}

function readProduct(makefile: Makefile, family: Family, plan: FolderPlan): Recipes {
  const { variables, rules } = makefile;
  const { folder, diagnostics } = variables;
  const [program, library] = ['PROG', 'LIB'].map((name) => variables.value(name).trim());
  const recipes = new Recipes(makefile, family, program || `lib${library}.a`);
  const forHostOnly = (name: string): boolean =>
    rules
      .all()
      .some(
        ({ target }) => /^host-|\.ha$|^(hostlib|host)/.test(basename(target)) || target.includes('/hostlib'),
      ) &&
    !rules.get(name) &&
    !rules.get(`${variables.value('MYBUILDDIR')}/${name}`);
  if (program && !forHostOnly(program)) {
    plan.program = emptyProgram(makefile, program);
    const link = (plan.program.link = recipes.linkSettings());
    plan.program.units = recipes.units(link.objects.filter((path) => !isStartup(path)));
    if (plan.program.units.length === 0)
      variables.at(plan.program.place, () =>
        variables.fail('This program has no sources. List them in SRCS.'),
      );
  } else if (library && !forHostOnly(`lib${library}.a`)) {
    plan.library = {
      name: `lib${library}.a`,
      folder,
      place: variables.placeOf('LIB'),
      units: recipes.units(),
      diagnostics,
    };
  } else if (basename(folder) === 'crt0') {
    const units = variables.isDefined('SRCS')
      ? recipes.units()
      : recipes.unitFor(resolveIn(folder, startupObject));
    plan.library = { name: startupObject, folder, place: variables.place, units, diagnostics };
  }
  return recipes;
}

function readFolder(snapshot: Snapshot, family: Family, folder: string, file: SourceFile): FolderPlan {
  const makefile = openMakefile(snapshot, family, folder);
  const { variables } = makefile;
  const plan: FolderPlan = { subfolders: [], made: [], diagnostics: variables.diagnostics };
  reportingTo(plan.diagnostics, () => {
    makefile.read(file);
    const { understood } = readProduct(makefile, family, plan);
    plan.made = madeFiles(
      makefile,
      new Set((plan.program ?? plan.library)?.units.map(({ source }) => source)),
    );
    plan.subfolders = followGoals(makefile, understood);
    if (family === '1.11') return;
    plan.headers = installedHeaders(variables);
    for (const name of wordsOf(variables.value('SUBDIRS')).filter((word) => word !== '.WAIT')) {
      plan.subfolders.unshift({ folder: resolveIn(folder, name), place: variables.placeOf('SUBDIRS', name) });
    }
  });
  // A program whose Makefile is broken is still a program, which fails.
  const named = /^[ \t]*PROG[ \t]*[:?]?=[ \t]*([\w.+-]+)/m.exec(file.text)?.[1];
  if (named && plan.diagnostics.some(({ severity }) => severity === 'error')) {
    plan.program ??= reportingTo(plan.diagnostics, () => emptyProgram(makefile, named));
  }
  return plan;
}

/** Nothing if the folder has no Makefile. */
export function planFolder(snapshot: Snapshot, family: Family, folder: string): FolderPlan | undefined {
  return snapshot.remember(`folder ${family} ${folder}`, () => {
    const file = makefileIn(snapshot, folder);
    return file && readFolder(snapshot, family, folder, file);
  });
}

/** How the tree builds a program that asks for nothing special. */
export function plainProgram(
  snapshot: Snapshot,
  family: Family,
): { settings: CompileSettings; link: LinkSettings } {
  return snapshot.remember(`plain program ${family}`, () => {
    const makefile = openMakefile(snapshot, family, '.');
    const text = family === '1.11' ? 'include defs.mk' : `TOP=${virtualRoot}\n.include "mk/os161.config.mk"`;
    const read = (from: Makefile): { settings: CompileSettings; link: LinkSettings } => {
      const recipes = new Recipes(from, family);
      return { settings: recipes.compileSettings(), link: recipes.linkSettings() };
    };
    const own = reportingTo([], () => {
      makefile.read(sourceFile('Makefile', text));
      return read(makefile);
    });
    return own ?? read(openMakefile(snapshot, family, '.'));
  });
}
