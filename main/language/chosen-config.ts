// What the project's config adds to its tree: the list of kernel sources, and headers such as opt-dumbvm.h.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { InputError } from '../../toolchain';
import type { Project } from '../project/project';
import type { ConfigFacts } from './navigator';

export interface ChosenConfig extends ConfigFacts {
  /** Undefined when the tree has none. */
  name?: string;
}

/** A config that cannot be read must not stop the tree from being explored. The build reports it. */
async function unlessBroken<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export class ConfigReader {
  /** The headers are written out so that the editor can open them. */
  private readonly folder: string;
  private known?: { setting?: string; config: Promise<ChosenConfig> };

  constructor(private readonly project: Project) {
    this.folder = join(project.cacheFolder, 'config-headers');
  }

  invalidate(): void {
    this.known = undefined;
  }

  /** Gives the same object for as long as nothing has changed. */
  current(): Promise<ChosenConfig> {
    const setting = this.project.settings.config;
    if (!this.known || this.known.setting !== setting || !existsSync(this.folder)) {
      mkdirSync(this.folder, { recursive: true });
      this.known = { setting, config: this.read() };
      this.known.config.catch(() => this.invalidate());
    }
    return this.known.config;
  }

  private async read(): Promise<ChosenConfig> {
    const { builder, root } = this.project;
    const info = await unlessBroken(this.project.info());
    if (!info) return { kernelSources: [], generatedHeaders: [] };
    const name = info.settings.config ?? info.defaultConfig;
    const headers = (await unlessBroken(builder.generatedHeaders(name))) ?? [];
    const generatedHeaders = headers.map((header) => {
      const file = join(this.folder, header.name);
      writeFileSync(file, header.text);
      return relative(root, file).replaceAll(sep, '/');
    });
    return { name, generatedHeaders, kernelSources: (await unlessBroken(builder.kernelSources(name))) ?? [] };
  }
}
