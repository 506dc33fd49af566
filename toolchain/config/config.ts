// The work of OS/161's `config` script: from a config's name to its sources, options and devices.
import { BuildFileError, quote, reportingTo } from '../diagnostics/diagnostic';
import type { Snapshot } from '../tree/snapshot';
import type { Diagnostic } from '../types';
import { Devices, type DeviceUse, type ListedFile } from './devices';
import { readDirectives, type Directive } from './directives';

export interface KernelConfig {
  name: string;
  debug: 'debug' | 'debugonly' | undefined;
  options: Map<string, boolean>;
  files: ListedFile[];
  devices: DeviceUse[];
  diagnostics: Diagnostic[];
}

const byCourseOrder = new Intl.Collator('en', { numeric: true }).compare;

export function listConfigs(snapshot: Snapshot): string[] {
  const isConfig = (name: string): boolean =>
    /^[\w-]+$/.test(name) &&
    name !== 'config' &&
    /^[ \t]*(include|arch)[ \t]+\S/m.test(snapshot.read(`kern/conf/${name}`)?.text ?? '');
  return snapshot.names('kern/conf', 'file').filter(isConfig).sort(byCourseOrder);
}

function applyOption({ keyword, args: [option], place }: Directive, options: Map<string, boolean>): void {
  if (keyword === 'defoption' && !/^\w+$/.test(option)) {
    throw new BuildFileError(
      place,
      `An option's name is letters, digits and _, not ${quote(option)}.`,
      'config',
    );
  }
  if (keyword !== 'defoption' && !options.has(option)) {
    const message = `There is no option ${quote(option)}. Add "defoption ${option}" to conf.kern, before its first use.`;
    throw new BuildFileError(place, message, 'config');
  }
  if (keyword === 'defoption' || keyword === 'options') options.set(option, keyword === 'options');
}

function resolveConfig(snapshot: Snapshot, name: string): KernelConfig {
  const diagnostics: Diagnostic[] = [];
  const directives =
    reportingTo(diagnostics, () => readDirectives(snapshot, `kern/conf/${name}`, diagnostics)) ?? [];
  const options = new Map<string, boolean>();
  const devices = new Devices();
  // After a line that could not be read, later errors would mostly follow from it.
  for (const directive of diagnostics.length === 0 ? directives : []) {
    reportingTo(diagnostics, () =>
      directive.keyword.includes('opt') ? applyOption(directive, options) : devices.apply(directive),
    );
  }
  const files = directives.flatMap(({ keyword, args, place }) => {
    if (keyword === 'file') return { name: args[0], place };
    const wanted = keyword === (options.get(args[0]) ? 'optfile' : 'optofffile');
    return wanted ? { name: args[1], place } : [];
  });
  const debug = directives
    .map(({ keyword }) => keyword)
    .findLast((word) => word === 'debug' || word === 'debugonly');
  return { name, debug, options, files: [...devices.files, ...files], devices: devices.uses, diagnostics };
}

export function readConfig(snapshot: Snapshot, name: string): KernelConfig {
  return snapshot.remember(`config ${name}`, () => resolveConfig(snapshot, name));
}
