import path from 'node:path';

/** A service is named after its model file, up to the first dot. */
export function serviceNameOf(modelFile: string): string {
  return path.basename(modelFile).split('.').find(Boolean) ?? 'service';
}
