// How one Makefile compiles and links: by its own recipes where it has them, and else by its variables.
import { errorAt, quote, warningAt, type Place } from '../diagnostics/diagnostic';
import type { Makefile } from '../make/makefile';
import { wordsOf } from '../make/patterns';
import type { Rule } from '../make/rules';
import { basename, extname, installFolder, resolveIn, withoutExtension } from '../tree/paths';
import type { Family } from '../types';
import { argumentsOf, tools } from './environment';
import { compileSettings, linkSettings } from './flags';
import type { CompileSettings, LinkSettings, Unit } from './types';

const isSource = (name: string): boolean => /\.[csS]$/.test(name);
const stem = (path: string): string => withoutExtension(basename(path));

export class Recipes {
  /** The targets whose recipes have been taken in. */
  readonly understood = new Set<string>();

  constructor(
    private readonly makefile: Makefile,
    private readonly family: Family,
    /** The program or library, whose own variables its objects inherit. */
    private readonly product = '',
  ) {}

  compileSettings(rule?: Rule): CompileSettings {
    const plain = this.family === '1.11' ? '$(TREE_CFLAGS) $(CFLAGS)' : '$(CFLAGS) $(MORECFLAGS)';
    const words = this.toolArguments(rule) ?? argumentsOf(this.makefile, plain);
    const settings = compileSettings(this.makefile.variables, words);
    const headers = `${installFolder}/include`;
    if (!settings.includeFolders.includes(headers)) settings.includeFolders.push(headers);
    return settings;
  }

  linkSettings(): LinkSettings {
    const words = this.toolArguments(this.ruleFor(this.product));
    const settings = linkSettings(
      this.makefile.variables,
      words ?? argumentsOf(this.makefile, '$(LDFLAGS) $(LIBS) $(MORELIBS) -lc'),
    );
    if (!words) settings.objects.unshift(`${installFolder}/lib/crt0.o`);
    return settings;
  }

  /** The units of SRCS, and of any further `objects` that are linked in. */
  units(objects: string[] = []): Unit[] {
    const { variables } = this.makefile;
    const listed = wordsOf(variables.value('SRCS')).filter((name) => {
      if (isSource(name) || name.endsWith('.h')) return isSource(name);
      const message = `${quote(name)} in SRCS is not a C or assembly source, and is left out.`;
      variables.diagnostics.push(warningAt(variables.placeOf('SRCS', name), message, 'makefile'));
      return false;
    });
    const units = [...new Set(listed)].map((name) => this.unit(name, variables.placeOf('SRCS', name)));
    const stems = new Set(listed.map(stem));
    return [
      ...units,
      ...objects.filter((path) => !stems.has(stem(path))).flatMap((path) => this.unitFor(path)),
    ];
  }

  /** The unit that gives an object file, which SRCS does not account for. */
  unitFor(object: string): Unit[] {
    const { variables, rules } = this.makefile;
    const rule = rules.get(basename(object));
    const place = rule?.place ?? variables.placeOf('OBJS', basename(object));
    const source = rule?.prerequisites.find(isSource);
    if (source) return [this.unit(source, place, rule)];
    const beside = ['.c', '.S'].map((ending) => withoutExtension(object) + ending);
    const found = beside.find((path) => variables.snapshot.kind(path));
    if (found) return [{ source: found, settings: this.compileSettings(), place }];
    const message = `${object} is linked in, but has no source beside it. List its source in SRCS.`;
    variables.diagnostics.push(errorAt(place, message, 'missing-file'));
    return [];
  }

  private unit(name: string, place: Place, ownRule?: Rule): Unit {
    const { variables, rules } = this.makefile;
    const object = `${withoutExtension(name)}.o`;
    const rule =
      ownRule ?? this.ruleFor(object) ?? rules.implicit(object, (from) => extname(from) === extname(name));
    const folders = ['.', ...variables.value('VPATH').split(/[\s:]+/)];
    const paths = folders.map((folder) => resolveIn(resolveIn(variables.folder, folder), name));
    const source = paths.find((path) => variables.snapshot.kind(path)) ?? paths[0];
    return { source, settings: this.compileSettings(rule), place };
  }

  private ruleFor(name: string): Rule | undefined {
    const { variables, rules } = this.makefile;
    const targets = [`${variables.value('MYBUILDDIR')}/${basename(name)}`, name];
    return targets.map((target) => rules.get(target)).find((rule) => rule && rule.recipe.length > 0);
  }

  private toolArguments(rule: Rule | undefined): string[] | undefined {
    if (!rule) return undefined;
    const calls = this.makefile.rules
      .commands(rule, [this.product])
      .filter(({ words: [program] }) => program === tools.compiler || program === tools.linker);
    if (calls.length !== 1) return undefined;
    this.understood.add(rule.target);
    return calls[0].words.slice(1);
  }
}
