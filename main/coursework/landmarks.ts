// Finds places by symbol and text, never by line, so that hints and tours hold on any tree and after edits.
import { isAssembly } from '../language/syntax/source-file';
import type { Place } from '../protocol/coursework';
import type { Landmark } from './assignment/format';
import { lineAt, type Sources } from './sources';

interface Stretch {
  file: string;
  from: number;
  to: number;
}

function findSymbol(sources: Sources, symbol: string, paths: string[]): Stretch | undefined {
  const inC = sources.definitionsOf(
    symbol,
    paths.filter((path) => !isAssembly(path)),
  )[0];
  if (inC) return { file: inC.file, from: inC.declaration.nameFrom, to: inC.declaration.end };
  // A label, or a macro that makes one: `FUNCTION(name)`.
  const label = new RegExp(`^[ \\t]*(${symbol}:|[A-Z_]+\\(${symbol}\\))`, 'm');
  for (const file of paths.filter(isAssembly)) {
    const from = sources.text(file).search(label);
    if (from >= 0) return { file, from, to: Infinity };
  }
  return undefined;
}

function findLandmark(sources: Sources, { file, symbol, text }: Landmark): Place | undefined {
  if (file && !sources.has(file)) return undefined;
  const stretch = symbol
    ? findSymbol(sources, symbol, file ? [file] : sources.matching(/^kern\/.*\.[cS]$/))
    : file && { file, from: 0, to: Infinity };
  if (!stretch) return undefined;
  const whole = sources.text(stretch.file);
  const within = text ? whole.slice(stretch.from, stretch.to).indexOf(text) : 0;
  return { file: stretch.file, line: lineAt(whole, stretch.from + Math.max(within, 0)) };
}

/** The first of the landmarks that this tree has. */
export function findPlace(sources: Sources, landmarks: Landmark[]): Place | undefined {
  for (const landmark of landmarks) {
    const place = findLandmark(sources, landmark);
    if (place) return place;
  }
  return undefined;
}
