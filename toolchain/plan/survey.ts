// A tree as it is at one moment, and the plans that follow from it.
import { rankConfigs } from '../config/choose';
import { listConfigs } from '../config/config';
import { quote } from '../diagnostics/diagnostic';
import { InputError } from '../errors';
import { runtimeFiles } from '../runtime';
import { locateTree } from '../tree/locate';
import { keepsCurthreadInS7 } from '../tree/mends';
import { dirname } from '../tree/paths';
import { Snapshot, type SnapshotMemory } from '../tree/snapshot';
import { View, type MadeFiles } from '../tree/view';
import type { Family, TreeDescription } from '../types';
import { plainProgram } from './folder';
import { planKernel } from './kernel';
import type { KernelPlan, Unit, UserlandPlan } from './types';
import { planUserland } from './userland';

export class Survey {
  readonly family: Family;
  readonly snapshot: Snapshot;
  private userlandPlan?: UserlandPlan;

  constructor(sourceDir: string, memory: SnapshotMemory) {
    const { root, family } = locateTree(sourceDir);
    this.family = family;
    this.snapshot = new Snapshot(root, memory);
  }

  get userland(): UserlandPlan {
    return (this.userlandPlan ??= planUserland(this.snapshot, this.family));
  }

  get machine(): Pick<TreeDescription, 'family' | 'defaultRamBytes' | 'swapsS7AndGp'> {
    // Unoptimised kernels are larger than gcc's, and can exhaust the traditional 512 KiB.
    const defaultRamBytes = (this.family === '1.11' ? 2 : 8) << 20;
    return { family: this.family, defaultRamBytes, swapsS7AndGp: keepsCurthreadInS7(this.snapshot) };
  }

  /** The configs to try when none is named, the likeliest first. */
  likelyConfigs(): string[] {
    const ranked = this.snapshot.remember(`configs ${this.family}`, () =>
      rankConfigs(this.snapshot, this.family),
    );
    if (ranked.length > 0) return ranked;
    throw new InputError(
      "kern/conf holds no kernel config, such as ASST0. Copy one from your course's release.",
    );
  }

  kernel(config = this.likelyConfigs()[0]): KernelPlan {
    const configs = listConfigs(this.snapshot);
    if (configs.includes(config)) return planKernel(this.snapshot, this.family, config);
    throw new InputError(`kern/conf has no config ${quote(config)}. Choose from ${configs.join(', ')}.`);
  }

  view(parts: Pick<KernelPlan, 'made' | 'mounts'>[], extra: MadeFiles = []): View {
    const made = [...runtimeFiles, ...parts.flatMap((part) => part.made), ...extra];
    return new View(
      this.snapshot,
      made,
      parts.flatMap((part) => part.mounts),
    );
  }

  /** How any source or header would be compiled, whether or not a build file lists it. */
  unitFor(
    source: string,
    config?: string,
  ): { unit: Unit; side: 'kernel' | 'user'; plan: KernelPlan | UserlandPlan } {
    const place = { file: source, line: 1 };
    const kernel = (): ReturnType<Survey['unitFor']> => {
      const plan = this.kernel(config);
      return { unit: { source, place, settings: plan.settings }, side: 'kernel', plan };
    };
    if (source.startsWith('kern/')) return kernel();
    const plan = this.userland;
    const units = [...plan.programs, ...plan.libraries].flatMap((product) => product.units);
    const own = units.find((unit) => unit.source === source);
    if (!own && this.kernel(config).units.some((unit) => unit.source === source)) return kernel();
    const neighbour = own ?? units.find((unit) => dirname(unit.source) === dirname(source));
    const { settings } = neighbour ?? plainProgram(this.snapshot, this.family);
    return { unit: { source, place, settings }, side: 'user', plan };
  }
}
