import fs from 'node:fs';
import { gatewayError } from '../errors.js';

/** A file that apps/console built. The path goes through dist, so it holds when sv runs from source too. */
export function bundled(name: string): URL {
  const url = new URL(`../../dist/console/bundle/${name}`, import.meta.url);
  if (!fs.existsSync(url)) throw gatewayError('SV_INTERNAL', `The console lacks ${name}; \`npm run build\` makes it.`);
  return url;
}
