// `./config NAME` in kern/conf, and `./configure` at the top.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { exitCodes } from '../../cli/command';
import { UserError } from '../../errors';
import { Project } from '../../project/project';
import { placeInTree, runSystemCommand } from './surroundings';

/** Fails with the cause when the config does not exist or is wrong. Answers with its number of sources. */
export async function checkConfig(project: Project, config: string): Promise<number> {
  const { configs } = await project.builder.describe();
  if (!configs.includes(config))
    throw new UserError(`kern/conf has no config "${config}". Choose from ${configs.join(', ')}.`);
  return (await project.builder.kernelSources(config)).length;
}

export async function config(args: string[]): Promise<number> {
  const place = placeInTree('.');
  if (!place) return runSystemCommand('./config', args);
  if (place.folder !== 'kern/conf')
    throw new UserError('./config is in kern/conf. Change to that folder first.');
  const project = Project.open(place.top);
  if (args.length !== 1) {
    const { configs } = await project.builder.describe();
    throw new UserError(`Name one config, as in "./config ${configs[0]}". There are ${configs.join(', ')}.`);
  }
  const [name] = args;
  const sources = await checkConfig(project, name);
  mkdirSync(join(project.root, 'kern', 'compile', name), { recursive: true });
  project.configure({ config: name });
  console.log(
    `${name} has ${sources} source files, and is now the project's config. Next: cd ../compile/${name}`,
  );
  return exitCodes.ok;
}

export function configure(args: string[]): number {
  if (placeInTree('.')?.folder !== '') return runSystemCommand('./configure', args);
  console.log('Nothing needs setting up: IDE/161 brings the compiler, and always installs in .ide161/root.');
  return exitCodes.ok;
}
