// The styles that features build on come first.
import './theme/base.css';
import './widgets/widgets.css';
import './shell/shell.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/app';
import type { Contribution } from './shell/contribution';
import { startWindow } from './shell/start';

const features = import.meta.glob<Contribution>(['./*/contribution.{ts,tsx}', '!./shell/*'], {
  eager: true,
  import: 'default',
});

createRoot(document.getElementById('root') ?? document.body).render(<App />);
void startWindow(Object.values(features));
