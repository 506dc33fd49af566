import type { programsCalls } from '../protocol/programs';
import type { Feature } from '../workbench/session';
import { createProgram, programNameProblem, programsHome } from './new-program';

export const programsFeature: Feature<typeof programsCalls> = (session) => {
  const { root } = session.project;
  return {
    'programs.preview': ({ name }) => ({
      parent: programsHome(root).parent,
      problem: programNameProblem(root, name),
    }),
    'programs.create': async ({ name }) => {
      const program = createProgram(root, name);
      session.filesChanged(program.files);
      await session.refresh();
      return program;
    },
  };
};
