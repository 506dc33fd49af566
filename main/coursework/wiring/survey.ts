// The facts about a tree's system calls, from which the table, the problems and the edits are made.
import { posix } from 'node:path';
import { lineAt, wordPattern, type Found, type Sources } from '../sources';
import { readDispatcher, type DispatchCase, type Dispatcher } from './dispatcher';
import { layoutOf, type Layout } from './layout';
import { readNumbers, type CallNumber, type CallNumbers } from './numbers';

export interface CallFacts {
  name: string;
  define?: CallNumber;
  /** An earlier call that has the same number. */
  sameNumberAs?: CallNumber;
  userPrototype?: Found;
  /** The prototype for programs, put in a header of the kernel's. */
  misplacedPrototype?: Found;
  dispatch?: DispatchCase;
  /** Where the dispatcher's file names the call, when it uses `if` or a table in place of a case. */
  mentionLine?: number;
  /** The function that the case calls or, with no case, the usual name. Absent if the case does the work. */
  handlerName?: string;
  kernelPrototype?: Found;
  handler?: Found;
}

/** What a case may call besides a handler. */
const services =
  /^(kprintf|panic|assert|KASSERT|DEBUG|putch|copy(in|out)(str)?|k(malloc|free)|spl\w+|thread_exit|str(len|cpy|cmp|cat)|mem(cpy|move|set)|bzero|(join|split)\d+to\d+)$/;

const fileDirective =
  /^[ \t]*(?:(?:machine|platform)[ \t]+\w+[ \t]+)?(?:file|opt(?:off)?file[ \t]+\S+)[ \t]+([^\s#]+)/gm;

/** Makes `sys__exit`, `sys_exit` and `SYS_Exit` alike. */
export const looseName = (name: string): string => name.toLowerCase().replace(/^sys_|_/g, '');

export class Survey {
  readonly layout: Layout;
  readonly numbers: CallNumbers;
  readonly dispatcher: Dispatcher | undefined;
  private readonly kernelSources: string[];
  private readonly kernelHeaders: string[];
  private readonly userHeaders: string[];
  private readonly listed: Set<string>;

  /** `wanted` names the calls that the assignment adds. */
  constructor(
    readonly sources: Sources,
    private readonly wanted: string[] = [],
  ) {
    this.layout = layoutOf(sources);
    this.numbers = readNumbers(sources.text(this.layout.numbers));
    this.dispatcher = readDispatcher(sources, this.layout);
    this.kernelSources = sources.matching(/^kern\/.*\.c$/);
    this.kernelHeaders = sources.matching(/^kern\/.*\.h$/);
    this.userHeaders = sources.paths.filter(
      (path) => path.startsWith(this.layout.userHeaders) && !/\/(kern|machine)\//.test(path),
    );
    this.listed = new Set(
      sources
        .matching(/^kern\/(arch\/.+\/)?conf\/[^/]+$/)
        .flatMap((list) => [...sources.text(list).matchAll(fileDirective)])
        .map((match) => posix.join('kern', match[1])),
    );
  }

  /** Calls that still lack a number are each offered a different one. */
  freeNumberFor(name: string): number {
    const waiting = this.callNames().filter(
      (other) => !this.numbers.defines.some((define) => define.name === other),
    );
    return this.numbers.nextFree + Math.max(waiting.indexOf(name), 0);
  }

  /** Those that have a number or a case, or are wanted. */
  callNames(): string[] {
    const labels = this.dispatcher?.cases.flatMap(({ label }) => /^SYS_(\w+)$/.exec(label)?.[1] ?? []) ?? [];
    return [...new Set([...this.numbers.defines.map(({ name }) => name), ...labels, ...this.wanted])];
  }

  /** Whether a configuration file lists this source, or another source includes it. */
  isCompiled(path: string): boolean {
    const { sources } = this;
    const name = posix.basename(path);
    const includesIt = (other: string): boolean =>
      sources.text(other).includes(name) &&
      sources.parsed(other).includes.some((include) => posix.basename(include.name) === name);
    return this.listed.has(path) || this.kernelSources.some(includesIt);
  }

  /** Of several definitions, the one that the kernel will use. */
  kernelDefinition(name: string): Found | undefined {
    const found = this.sources.definitionsOf(name, [...this.kernelSources, ...this.kernelHeaders]);
    return found.find(({ file }) => this.isCompiled(file)) ?? found[0];
  }

  /** The kernel's functions whose names differ from this one only in `sys_`, underscores and case. */
  lookalikes(name: string): Found[] {
    const pattern = new RegExp(`\\b(?:sys)?_*${[...looseName(name)].join('_?')}(?=\\s*\\()`, 'gi');
    const names = this.kernelSources.flatMap((path) => this.sources.text(path).match(pattern) ?? []);
    return [...new Set(names)].flatMap((other) =>
      other === name ? [] : (this.kernelDefinition(other) ?? []),
    );
  }

  factsAbout(name: string): CallFacts {
    const { sources, layout, numbers } = this;
    const define = numbers.defines.findLast((candidate) => candidate.name === name);
    const dispatch = this.dispatcher?.cases.find(
      ({ label }) => label === `SYS_${name}` || label === String(define?.value),
    );
    const code = sources.liveCode(layout.dispatcherFile);
    const mention = dispatch ? -1 : code.search(wordPattern(`SYS_${name}`));
    const handlerName = dispatch ? handlerCalledBy(dispatch, name) : this.usualHandlerName(name);
    const [userPrototype] = sources.functionsNamed(name, this.userHeaders);
    const sharedHeaders = this.kernelHeaders.filter((path) => path.startsWith('kern/include/kern/'));
    return {
      name,
      define,
      sameNumberAs: numbers.defines.find(
        (other) =>
          define &&
          other.line < define.line &&
          other.name !== name &&
          other.value !== null &&
          other.value === define.value,
      ),
      userPrototype,
      misplacedPrototype: userPrototype ? undefined : sources.functionsNamed(name, sharedHeaders)[0],
      dispatch,
      mentionLine: mention < 0 ? undefined : lineAt(code, mention),
      handlerName,
      kernelPrototype: handlerName
        ? sources.functionsNamed(handlerName, [...this.kernelHeaders, layout.dispatcherFile])[0]
        : undefined,
      handler: handlerName ? this.kernelDefinition(handlerName) : undefined,
    };
  }

  /** `sys_NAME`, unless the student has begun `_exit` as `sys_exit`. */
  private usualHandlerName(name: string): string {
    const [usual, shorter] = [`sys_${name}`, `sys_${name.replace(/^_+/, '')}`];
    const files = [this.layout.kernelPrototypes, ...this.kernelSources];
    return usual !== shorter && this.sources.functionsNamed(shorter, files).length > 0 ? shorter : usual;
  }
}

function handlerCalledBy({ calls }: DispatchCase, name: string): string | undefined {
  const candidates = calls.filter((call) => /^\w+$/.test(call) && !services.test(call));
  return (
    candidates.find((call) => looseName(call).includes(looseName(name))) ??
    candidates.find((call) => call.startsWith('sys_')) ??
    candidates[0]
  );
}
