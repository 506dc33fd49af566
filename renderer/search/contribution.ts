import { Search } from 'lucide-react';
import type { Contribution } from '../shell/contribution';
import { followSearch, showSearch, useSearch } from './search';
import { SearchView } from './search-view';
import './search.css';

const menu = { name: 'Edit', group: 40 } as const;

function showReplace(): void {
  showSearch();
  if (!useSearch.getState().query.text) return;
  requestAnimationFrame(() => document.querySelector<HTMLElement>('.search-replacement')?.focus());
}

export default {
  activate: followSearch,
  sideViews: [{ id: 'search', title: 'Search', order: 20, icon: Search, component: SearchView }],
  commands: [
    { id: 'view.search', title: 'Find in Files', keys: ['Mod+Shift+F'], menu, run: showSearch },
    { id: 'edit.replaceInFiles', title: 'Replace in Files', keys: ['Mod+Shift+H'], menu, run: showReplace },
  ],
} satisfies Contribution;
