// Runs the compiles and links of one build: each at most once, from the cache if it can, and one per core.
import { setMaxListeners } from 'node:events';
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative } from 'node:path';
import pLimit from 'p-limit';
import { responseFileFor } from '../clang/arguments';
import { compilerRelease, runTool, type ToolResult } from '../clang/process';
import { errorAt, hasErrors, type Place } from '../diagnostics/diagnostic';
import { hashOf } from '../tree/snapshot';
import type { BuildOptions, Diagnostic } from '../types';
import { cacheFormat, type Cache, type StepResult } from './cache';

export interface Step {
  /** All that decides the result. */
  inputs: string[];
  kind: 'compile' | 'link';
  subject: string;
  place: Place;
  /** `output` is a name in the cache's folder. */
  run(output: string): Promise<ToolResult & { diagnostics: Diagnostic[] }>;
}

const diskTrouble = /error: (cannot open|unable to (open|rename|make)|failed to (open|write)|IO failure)/;

export type StepOptions = Pick<BuildOptions, 'signal' | 'onProgress'> & { isAhead?: boolean };

export class Steps {
  compiled = 0;
  private done = 0;
  private total = 0;
  private readonly limit = pLimit(availableParallelism());
  private readonly started = new Map<string, Promise<StepResult>>();
  private readonly failure = new AbortController();
  private readonly signal: AbortSignal;

  constructor(
    readonly cache: Cache,
    private readonly options: StepOptions,
  ) {
    this.signal = AbortSignal.any([this.failure.signal, ...(options.signal ? [options.signal] : [])]);
    setMaxListeners(0, this.signal);
  }

  take(step: Step): StepResult | Promise<StepResult> {
    const key = hashOf(String(cacheFormat), compilerRelease(), ...step.inputs);
    const cached = this.cache.get(key);
    if (cached && !this.options.isAhead && this.cache.madeAhead.delete(key)) {
      this.total++;
      this.report(step, cached);
    }
    const known = cached ?? this.started.get(key);
    if (known) return known;
    this.total++;
    const result = this.limit(() => this.run(step, key));
    this.started.set(key, result);
    return result;
  }

  /** Runs clang or lld. Arguments too long for a command line go through a file. */
  async tool(name: 'clang' | 'ld.lld', args: string[], cwd: string): Promise<ToolResult> {
    const text = responseFileFor(args);
    if (text === undefined) return runTool([name, ...args], cwd, this.signal);
    return this.withFile(text, (file) => {
      const path = join(this.cache.folder, file);
      return runTool([name, '--rsp-quoting=posix', `@${relative(cwd, path)}`], cwd, this.signal);
    });
  }

  /** Gives `use` the name of a file in the cache's folder that holds `text`. */
  async withFile<T>(text: string, use: (name: string) => Promise<T>): Promise<T> {
    const name = this.cache.temporaryName();
    writeFileSync(join(this.cache.folder, name), text);
    try {
      return await use(name);
    } finally {
      this.cache.discard(name);
    }
  }

  /** Kills what still runs and waits for it to go, so that nothing outlives the build's lock. */
  async close(): Promise<void> {
    this.failure.abort();
    await Promise.allSettled(this.started.values());
  }

  private async run(step: Step, key: string): Promise<StepResult> {
    this.signal.throwIfAborted();
    const output = this.cache.temporaryName();
    const { ok, death, stderr, diagnostics } = await step.run(output);
    const result = { key, ok, diagnostics };
    if (!ok) this.cache.confirm();
    const tool = step.kind === 'compile' ? 'compiler' : 'linker';
    const said = stderr.split('\n').find((line) => line.includes('error')) ?? '';
    // Trouble with the disk or the tool says nothing about the inputs, so it is not remembered.
    const passing = death ?? (!ok && diskTrouble.test(stderr) && 'could not use the disk');
    if (passing || (!ok && !hasErrors(diagnostics))) {
      const message = `The ${tool} ${passing || 'failed'} while working on ${step.subject}. ${said && `It said: ${said}. `}Build again.`;
      result.diagnostics = [errorAt(step.place, message, 'tool-died')];
      result.ok = false;
    } else await this.cache.put(result, output);
    if (this.options.isAhead) this.cache.madeAhead.add(key);
    this.report(step, result);
    return result;
  }

  private report(step: Step, result: StepResult): void {
    if (step.kind === 'compile') this.compiled++;
    const verb = step.kind === 'compile' ? 'Compiled' : 'Linked';
    const message = result.ok ? `${verb} ${step.subject}` : `Could not ${step.kind} ${step.subject}`;
    this.options.onProgress?.({ done: ++this.done, total: this.total, message });
  }
}
