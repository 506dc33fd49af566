import { existsSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Builder, locateTree, type BuildOptions, type BuildResult } from '../../toolchain';
import { UserError } from '../errors';
import {
  settingsChange,
  type ProjectInfo,
  type ProjectSettings,
  type SettingsChange,
} from '../protocol/project';
import { prepareToBoot } from '../run/boot';
import { Original } from './original';
import { stateFolderName } from './source-files';
import { StoredJson } from './stored-json';
import { writeAtomically } from './write-atomically';

const settingsVersion = 1;

/** An OS/161 source folder and its `.ide161/`. The window and the command line both work through it. */
export class Project {
  readonly stateFolder: string;
  /** The installed system: kernels, programs, sys161.conf and disks. */
  readonly systemRoot: string;
  /** Safe to delete at any time. */
  readonly cacheFolder: string;
  readonly builder: Builder;
  readonly original: Original;
  private readonly store: StoredJson<SettingsChange>;

  /** `root` is absolute, without links, and holds `kern/`. */
  private constructor(readonly root: string) {
    this.stateFolder = join(root, stateFolderName);
    this.systemRoot = join(this.stateFolder, 'root');
    this.cacheFolder = join(this.stateFolder, 'cache');
    this.builder = new Builder({ sourceDir: root, stateDir: this.stateFolder });
    this.original = new Original(root);
    this.store = new StoredJson(join(this.stateFolder, 'project.json'), settingsVersion, settingsChange);
  }

  /** Opens the tree in `folder`, or a level or two below it. */
  static open(folder: string): Project {
    if (!statSync(folder).isDirectory()) {
      throw new UserError(
        `"${folder}" is a file, not a folder. To use an archive, make a project from it: ide161 new DIR --from ARCHIVE`,
      );
    }
    const project = new Project(realpathSync.native(locateTree(folder).root));
    project.prepareStateFolder();
    return project;
  }

  get settings(): ProjectSettings {
    return Object.fromEntries(Object.entries(this.store.read()).filter(([, value]) => value !== null));
  }

  configure(change: SettingsChange): void {
    // JSON leaves out what is undefined, which takes a null setting off the file.
    this.store.update(() =>
      Object.fromEntries(Object.entries(change).map(([key, value]) => [key, value ?? undefined])),
    );
  }

  async info(): Promise<ProjectInfo> {
    const { family, configs, programs, defaultConfig, defaultRamBytes } = await this.builder.describe();
    return {
      name: basename(this.root),
      folder: this.root,
      family,
      configs,
      defaultConfig,
      defaultRamBytes,
      programs,
      settings: { ...this.settings, config: this.rememberedAmong(configs) },
    };
  }

  /** Builds the given config, or else the remembered one. The first one chosen that builds is remembered. */
  async build(options: BuildOptions): Promise<BuildResult> {
    const config = options.config ?? this.rememberedAmong(this.builder.configs());
    const result = await this.builder.build({ ...options, config });
    if (config === undefined && result.kernelBuilt) this.configure({ config: result.config });
    if (result.kernelBuilt && !existsSync(join(result.root, 'sys161.conf'))) prepareToBoot(result);
    if (!result.diagnostics.some(({ flag }) => flag === 'undefined-symbol')) return result;
    const { explainUndefinedSymbols } = await import('../coursework/wiring/undefined-symbols');
    return { ...result, diagnostics: await explainUndefinedSymbols(this.root, result.diagnostics) };
  }

  private rememberedAmong(configs: string[]): string | undefined {
    const { config } = this.settings;
    return configs.find((name) => name === config);
  }

  private prepareStateFolder(): void {
    mkdirSync(this.stateFolder, { recursive: true });
    const ignoreFile = join(this.stateFolder, '.gitignore');
    if (!existsSync(ignoreFile)) writeAtomically(ignoreFile, '*\n');
    if (existsSync(this.store.file)) this.store.read();
    else this.configure({});
    this.original.keepIfAbsent();
  }
}
