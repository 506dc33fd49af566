// A Makefile's rules. They are looked up and read, never run.
import type { Place } from '../diagnostics/diagnostic';
import { stemOf, withStem } from './patterns';
import { parseCommands, type Command } from './shell';
import type { Assignment, Line } from './syntax';
import type { Variables } from './variables';

export interface Rule {
  target: string;
  prerequisites: string[];
  recipe: Line[];
  place: Place;
  stem?: string;
}

export class Rules {
  defaultGoal: string | undefined;
  private readonly explicit = new Map<string, Rule>();
  private readonly patterns: Rule[] = [];
  private readonly assignments: { pattern: string; assignment: Assignment }[] = [];

  constructor(private readonly variables: Variables) {}

  /** Returns what to call with each line of the rule's recipe. */
  add(targets: string[], prerequisites: string[], targetPattern?: string): (line: Line) => void {
    this.variables.reserve(targets.length * prerequisites.length * 8);
    const rules = targets.map((target) => this.addOne(target, prerequisites, targetPattern));
    const recipe: Line[] = [];
    return (line) => {
      // The last recipe for a target wins, and a rule without one only adds prerequisites.
      if (recipe.length === 0) for (const rule of rules) rule.recipe = recipe;
      recipe.push(line);
    };
  }

  addAssignment(targets: string[], assignment: Assignment): void {
    for (const pattern of targets) this.assignments.push({ pattern, assignment });
  }

  get(target: string): Rule | undefined {
    return this.explicit.get(target);
  }

  all(): Rule[] {
    return [...this.explicit.values()];
  }

  /** The pattern or suffix rule that makes `target` from a file that `isAvailable`. */
  implicit(target: string, isAvailable: (source: string) => boolean): Rule | undefined {
    for (const rule of this.patterns.toReversed()) {
      const stem = stemOf(rule.target, target);
      if (stem === undefined || rule.recipe.length === 0) continue;
      const prerequisites = rule.prerequisites.map((name) => withStem(name, stem));
      if (prerequisites.length === 0 || isAvailable(prerequisites[0]))
        return { ...rule, target, prerequisites, stem };
    }
    return undefined;
  }

  /** The commands of a recipe. `parents` are the targets that it is made for, whose variables it inherits. */
  commands(rule: Rule, parents: string[] = []): Command[] {
    const { target, prerequisites, stem = '' } = rule;
    const [first = '', all] = [prerequisites[0], prerequisites.join(' ')];
    const automatic = { '@': target, '<': first, '^': all, '+': all, '?': all, '*': stem };
    const bsdNames = { '.TARGET': target, '.IMPSRC': first, '.ALLSRC': all, '>': all };
    const assignments = [...parents, target].flatMap((name) =>
      this.assignments.filter(({ pattern }) => stemOf(pattern, name) !== undefined),
    );
    const { variables } = this;
    return variables.within(
      { ...automatic, ...bsdNames },
      () =>
        rule.recipe.flatMap(({ text, place }) => variables.at(place, () => parseCommands(variables, text))),
      assignments.map(({ assignment }) => assignment),
    );
  }

  private addOne(target: string, prerequisites: string[], targetPattern?: string): Rule {
    const { place } = this.variables;
    const suffixes = /^(\.[a-zA-Z]+)(\.[a-z]+)$/.exec(target);
    if (suffixes || target.includes('%')) {
      const rule = suffixes
        ? { target: `%${suffixes[2]}`, prerequisites: [`%${suffixes[1]}`], recipe: [], place }
        : { target, prerequisites, recipe: [], place };
      this.patterns.push(rule);
      return rule;
    }
    if (!target.startsWith('.')) this.defaultGoal ??= target;
    const rule = this.explicit.get(target) ?? { target, prerequisites: [], recipe: [], place };
    const stem = targetPattern && stemOf(targetPattern, target);
    if (stem) rule.stem = stem;
    for (const name of prerequisites) rule.prerequisites.push(stem ? withStem(name, stem) : name);
    this.explicit.set(target, rule);
    return rule;
  }
}
