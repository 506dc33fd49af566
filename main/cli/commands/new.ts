import { resolve } from 'node:path';
import { Option } from 'commander';
import type { ProjectOrigin } from '../../protocol/app';
import type { AddCommand } from '../command';

const addNew: AddCommand = (program) => {
  program
    .command('new')
    .description("make a project: the worked example, the starter or a course's tree")
    .argument('<dir>', 'a new or empty folder')
    .option('--starter', 'the bundled OS with the assignment undone')
    .addOption(new Option('--from <archive>', "a course's .tar.gz or .zip").conflicts('starter'))
    .action(async (dir: string, { starter, from }: { starter?: boolean; from?: string }) => {
      const { createProject } = await import('../../project/create');
      const origin: ProjectOrigin =
        from === undefined
          ? { kind: starter ? 'starter' : 'example' }
          : { kind: 'archive', file: resolve(from) };
      console.error(`Created ${await createProject(resolve(dir), origin)}`);
    });
};

export default addNew;
