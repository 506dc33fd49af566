// Every source of a tree in memory, with the tables that lead from a name to its declarations.
import { posix } from 'node:path';
import type { Declaration } from '../syntax/declaration';
import type { Include, SourceFile } from '../syntax/source-file';
import { includeNames, isLibrary, sideOf, type Side } from './layout';

const isGlobal = (declaration: Declaration): boolean => !declaration.scope;

export class SourceIndex {
  readonly files = new Map<string, SourceFile>();
  /** The sources of the chosen config. They win when two files define one name. */
  kernelSources: ReadonlySet<string> = new Set();
  private readonly byName = new Map<string, Declaration[]>();
  private readonly headerTables = new Map<Side, Map<string, string>>();
  private readonly closures = new Map<string, Set<string>>();

  set(file: SourceFile): void {
    const previous = this.files.get(file.path);
    if (previous) this.forgetNames(previous);
    else this.headerTables.clear();
    this.files.set(file.path, file);
    this.closures.clear();
    for (const declaration of file.declarations.filter(isGlobal)) {
      const named = this.byName.get(declaration.name);
      if (named) named.push(declaration);
      else this.byName.set(declaration.name, [declaration]);
    }
  }

  delete(path: string): void {
    const file = this.files.get(path);
    if (!file) return;
    this.forgetNames(file);
    this.files.delete(path);
    this.headerTables.clear();
    this.closures.clear();
  }

  private forgetNames({ path, declarations }: SourceFile): void {
    for (const name of new Set(declarations.map((declaration) => declaration.name))) {
      const others = this.named(name).filter((declaration) => declaration.path !== path);
      if (others.length > 0) this.byName.set(name, others);
      else this.byName.delete(name);
    }
  }

  /** All but locals, from every file. */
  named(name: string): Declaration[] {
    return this.byName.get(name) ?? [];
  }

  allNames(): string[] {
    return [...this.byName.keys()];
  }

  /** From each name that `#include <...>` accepts on one side to its file. */
  headers(side: Side): Map<string, string> {
    let table = this.headerTables.get(side);
    if (!table) {
      const headers = [...this.files.keys()].filter((path) => path.endsWith('.h'));
      table = new Map(headers.flatMap((path) => includeNames(path, side).map((name) => [name, path])));
      this.headerTables.set(side, table);
    }
    return table;
  }

  findInclude(from: string, { name, isQuoted }: Include, side = sideOf(from)): string | undefined {
    const beside = posix.join(posix.dirname(from), name);
    if (isQuoted && this.files.has(beside)) return beside;
    const found = this.headers(side).get(name);
    if (found) return found;
    // A library source that the kernel borrows names the kernel's headers under `#ifdef _KERNEL`.
    if (isLibrary(from)) return this.headers('kernel').get(name);
    if (!isQuoted) return undefined;
    // A Makefile's own -I leads to a neighbouring folder.
    const parent = posix.dirname(posix.dirname(from));
    return [...this.files.keys()].find((path) => path.startsWith(`${parent}/`) && path.endsWith(`/${name}`));
  }

  /** The file and all that it includes, directly or not. */
  closure(path: string): Set<string> {
    let closure = this.closures.get(path);
    if (closure) return closure;
    closure = new Set([path]);
    for (const member of closure) {
      const isShared = includeNames(member, sideOf(path)).length > 0;
      const side = sideOf(isShared ? path : member);
      for (const include of this.files.get(member)?.includes ?? []) {
        const found = this.findInclude(member, include, side);
        if (found) closure.add(found);
      }
    }
    this.closures.set(path, closure);
    return closure;
  }
}
