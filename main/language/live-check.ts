// Puts unsaved text through the real compiler, with the flags that a build would give it.
import { posix } from 'node:path';
import type { Builder, Diagnostic } from '../../toolchain';
import { UserError } from '../errors';
import type { CheckResult, Document, InDocument, LineRange } from '../protocol/language';
import type { ChosenConfig } from './chosen-config';
import { markBranches } from './inactive';
import { isForHost, isGenerated, sideOf } from './index/layout';
import type { NavigatorThread } from './navigator-thread';
import { isAssembly } from './syntax/source-file';

const maxCompileSeconds = 15;

export interface CheckTools {
  builder: Builder;
  navigator: NavigatorThread;
  config: ChosenConfig;
  signal: AbortSignal;
}

class LiveCheck {
  constructor(
    private readonly tools: CheckTools,
    private readonly request: InDocument,
    /** What the compiler is given: the file itself or, for a header, a source that includes it. */
    private readonly unit: string,
  ) {}

  async diagnostics(): Promise<Diagnostic[]> {
    const { path, text } = this.request;
    // -fsyntax-only stops after the preprocessor, before the assembler has looked.
    const action = isAssembly(this.unit) ? ['-c', '-o', 'checked.o'] : ['-fsyntax-only'];
    const { diagnostics } = await this.compile(text, action);
    const own = diagnostics.filter(({ file }) => file === path);
    // The first error in a header usually explains those that follow it.
    const foreign = diagnostics.find(({ file, severity }) => file !== path && severity === 'error');
    const found = foreign && this.unit === path ? [foreign, ...own] : own;
    return found.length === 0
      ? []
      : this.tools.navigator.ask('place', { ...this.request, diagnostics: found });
  }

  async inactive(): Promise<LineRange[]> {
    const marked = markBranches(this.request.text);
    return marked ? marked.inactiveRanges((await this.compile(marked.text, ['-E', '-dM'])).stdout) : [];
  }

  private async compile(text: string, action: string[]): ReturnType<Builder['checkSource']> {
    const { builder, config, signal } = this.tools;
    const { path } = this.request;
    const unsaved = [...this.request.unsaved.filter((other) => other.path !== path), { path, text }];
    const deadline = AbortSignal.timeout(maxCompileSeconds * 1000);
    try {
      return await builder.checkSource({
        file: this.unit,
        config: config.name,
        unsaved,
        action,
        signal: AbortSignal.any([signal, deadline]),
      });
    } catch (error) {
      if (!deadline.aborted) throw error;
      throw new UserError(
        `The compiler took over ${maxCompileSeconds} s on ${path}. Look for a macro or an #include that multiplies.`,
      );
    }
  }
}

/** A header that nothing includes yet gets a source of its own, with the basic types that all headers assume. */
function standInFor(header: string): Document {
  const types = sideOf(header) === 'kernel' ? 'types.h' : 'sys/types.h';
  return { path: `${header}.c`, text: `#include <${types}>\n#include "${posix.basename(header)}"\n` };
}

async function prepareCheck(tools: CheckTools, request: InDocument): Promise<LiveCheck> {
  const { path, unsaved } = request;
  const unit = path.endsWith('.h') ? await tools.navigator.ask('includer', request) : path;
  if (unit) return new LiveCheck(tools, request, unit);
  const standIn = standInFor(path);
  return new LiveCheck(tools, { ...request, unsaved: [...unsaved, standIn] }, standIn.path);
}

export async function checkLive(tools: CheckTools, request: InDocument): Promise<CheckResult> {
  const { path } = request;
  const { name = '', kernelSources } = tools.config;
  if (isGenerated(path)) return { diagnostics: [], inactive: [], config: name, isLeftOut: false };
  if (isForHost(path))
    throw new UserError(`${path} is for the host's own compiler, and is not part of OS/161.`);
  const check = await prepareCheck(tools, request);
  const [diagnostics, inactive] = await Promise.all([check.diagnostics(), check.inactive()]);
  const isLeftOut =
    !path.endsWith('.h') &&
    path.startsWith('kern/') &&
    kernelSources.length > 0 &&
    !kernelSources.includes(path);
  return { diagnostics, inactive, config: name, isLeftOut };
}
