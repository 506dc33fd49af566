import { FileArchive, GraduationCap, Rocket } from 'lucide-react';

/** What a new project can be made from. `name` is the folder name that is offered. */
export const origins = [
  {
    kind: 'example',
    icon: Rocket,
    name: 'os161-example',
    title: 'Worked example',
    text: 'A small kernel with the first assignment solved. It runs at once.',
  },
  {
    kind: 'starter',
    icon: GraduationCap,
    name: 'os161-asst',
    title: 'Assignment starter',
    text: 'The same kernel, with the system calls left for you to write.',
  },
  {
    kind: 'archive',
    icon: FileArchive,
    name: 'os161',
    title: 'From an archive',
    text: 'Your course’s own OS/161, as a .tar.gz or .zip.',
  },
] as const;
