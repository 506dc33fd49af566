import type { Contribution } from './contribution';

type ListKey = Exclude<keyof Contribution, 'editorExtension' | 'activate'>;
type ItemOf<Key extends ListKey> = NonNullable<Contribution[Key]>[number];

export const contributions: Contribution[] = [];

const orderOf = (item: object): number => ('order' in item ? Number(item.order) : 0);

/** What all features gave for one place, in order. */
export function contributed<Key extends ListKey>(key: Key): ItemOf<Key>[] {
  return contributions
    .flatMap((contribution): ItemOf<Key>[] => contribution[key] ?? [])
    .sort((a, b) => orderOf(a) - orderOf(b));
}
