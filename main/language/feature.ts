import pLimit from 'p-limit';
import type { languageCalls } from '../protocol/language';
import type { Feature } from '../workbench/session';
import { ConfigReader } from './chosen-config';
import { checkLive } from './live-check';
import { NavigatorThread } from './navigator-thread';

export const languageFeature: Feature<typeof languageCalls> = (session) => {
  const { root, builder } = session.project;
  const configs = new ConfigReader(session.project);
  const navigator = new NavigatorThread(root, () => configs.current());
  const closing = new AbortController();
  // However many windows ask, checking takes no more of the processor than one does.
  const inTurn = pLimit(1);

  session.onFilesChanged((paths) => {
    navigator.invalidate();
    if (paths.some((path) => !/\.h$|\.[cSs]$/.test(path))) configs.invalidate();
    if (paths.some((path) => !/\.[cSs]$/.test(path))) session.emit('language.surroundingsChanged', null);
  });
  session.onClose(() => {
    closing.abort();
    return Promise.all([navigator.close(), inTurn(() => undefined)]);
  });

  return {
    'language.prepare': () => navigator.prepare(),
    'language.check': (request) =>
      inTurn(async () => {
        const tools = { builder, navigator, config: await configs.current(), signal: closing.signal };
        const result = await checkLive(tools, request);
        const isSound = !result.isLeftOut && !result.diagnostics.some(({ severity }) => severity === 'error');
        if (isSound && !closing.signal.aborted) session.builds.buildAhead(request);
        return result;
      }),
    'language.complete': (request) => navigator.ask('complete', request),
    'language.hover': (request) => navigator.ask('hover', request),
    'language.definition': (request) => navigator.ask('definition', request),
    'language.references': (request) => navigator.ask('references', request),
    'language.outline': (request) => navigator.ask('outline', request),
    'language.symbols': (request) => navigator.ask('symbols', request),
    'language.reference': (request) => navigator.ask('reference', request),
  };
};
