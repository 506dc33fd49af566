import type { Contribution } from '../shell/contribution';
import { useApp } from '../workbench/app-state';
import { chooseAndOpenProject, chooseRecentProject, closeProject, newProject } from './projects';
import './welcome.css';

const projectCommand = { menu: { name: 'File', group: 20 }, withoutProject: true } as const;

function hasOtherProjects(): boolean {
  const { recent, project } = useApp.getState();
  return recent.some(({ folder }) => folder !== project?.folder);
}

export default {
  commands: [
    { ...projectCommand, id: 'project.new', title: 'New Project…', run: () => newProject('example') },
    {
      ...projectCommand,
      id: 'project.fromArchive',
      title: 'New Project from Archive…',
      run: () => newProject('archive'),
    },
    {
      ...projectCommand,
      id: 'project.open',
      title: 'Open Folder…',
      keys: ['Mod+O'],
      run: chooseAndOpenProject,
    },
    {
      ...projectCommand,
      id: 'project.recent',
      title: 'Open Recent…',
      enabled: hasOtherProjects,
      run: chooseRecentProject,
    },
    { id: 'project.close', title: 'Close Project', menu: { name: 'File', group: 60 }, run: closeProject },
  ],
} satisfies Contribution;
