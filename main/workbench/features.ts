import { buildFeature } from '../build/feature';
import { courseworkFeature } from '../coursework/feature';
import { debuggerFeature } from '../debugger/feature';
import { diagnoseFeature } from '../diagnose/feature';
import { filesFeature } from '../files/feature';
import { languageFeature } from '../language/feature';
import { programsFeature } from '../programs/feature';
import { projectFeature } from '../project/feature';
import { runFeature } from '../run/feature';
import { straceFeature } from '../strace/feature';
import { terminalFeature } from '../terminal/feature';
import type { sessionCalls } from '../protocol';
import type { Handlers } from '../protocol/define';
import type { ProjectSession } from './session';

/** Starts every feature on a project that has just been opened. */
export function sessionHandlers(session: ProjectSession): Handlers<typeof sessionCalls> {
  return {
    ...projectFeature(session),
    ...buildFeature(session),
    ...runFeature(session),
    ...filesFeature(session),
    ...languageFeature(session),
    ...terminalFeature(session),
    ...programsFeature(session),
    ...diagnoseFeature(session),
    ...straceFeature(session),
    ...debuggerFeature(session),
    ...courseworkFeature(session),
  };
}
