import type { BuildOptions, BuildProgress, BuildResult } from '../../toolchain';
import { formatDiagnostic, formatOutcome } from '../build/report';
import type { Project } from '../project/project';

const clearLine = '\r\x1b[K';

function showProgress({ done, total, message }: BuildProgress): void {
  process.stderr.write(clearLine + `[${done}/${total}] ${message}`.slice(0, process.stderr.columns - 1));
}

/**
 * Builds, with progress and problems on stderr. A real tree has many harmless warnings, so `brief` shows
 * only errors and the warnings that usually are bugs.
 */
export async function buildAndReport(
  project: Project,
  options: Pick<BuildOptions, 'config' | 'programs'>,
  detail: 'all' | 'brief',
): Promise<BuildResult> {
  const started = performance.now();
  const onProgress = process.stderr.isTTY ? showProgress : undefined;
  const result = await project.build({ ...options, onProgress }).finally(() => {
    if (onProgress) process.stderr.write(clearLine);
  });
  const shown = result.diagnostics.filter((d) => detail === 'all' || d.severity === 'error' || d.prominent);
  // The most important come last, where the eye is when the command ends.
  const rank = (d: (typeof shown)[number]): number => (d.severity === 'error' ? 2 : d.prominent ? 1 : 0);
  for (const diagnostic of shown.toSorted((a, b) => rank(a) - rank(b)))
    console.error(formatDiagnostic(diagnostic));
  console.error(formatOutcome(result, (performance.now() - started) / 1000));
  return result;
}
