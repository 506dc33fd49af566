import { Sources } from '../inspect';
import { Handlers } from '../strace/links';
import { Engine, type EngineContext } from './engine/engine';

/** The engine, for a machine whose project is at hand. */
export class SourceEngine extends Engine {
  readonly sources: Sources;
  readonly handlers: Handlers;

  constructor(context: EngineContext, sourceFolder: string) {
    super(context);
    this.sources = new Sources(sourceFolder);
    this.handlers = new Handlers(this.inspector.kernel.info, this.sources);
  }
}
