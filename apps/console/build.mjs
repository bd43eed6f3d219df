// Bundles into the gateway's dist, so that the packed gateway holds the console and needs none of its dependencies.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const here = import.meta.dirname;
const bundle = path.join(here, '../gateway/dist/console/bundle');
const shared = { absWorkingDir: here, bundle: true, minify: true, metafile: true, format: 'esm' };
const browsers = ['chrome123', 'firefox121', 'safari17.5'];

const reportStyle = await build({ ...shared, entryPoints: ['src/styles/report.css'], target: browsers, write: false });
fs.rmSync(bundle, { recursive: true, force: true });
const results = await Promise.all([
  build({
    ...shared,
    entryPoints: ['src/main.tsx', 'src/styles/console.css'],
    entryNames: 'console',
    outdir: path.join(bundle, 'page'),
    target: browsers,
  }),
  build({
    ...shared,
    entryPoints: ['src/report/report.tsx'],
    outdir: bundle,
    platform: 'node',
    target: 'node20',
    define: { REPORT_STYLE: JSON.stringify(reportStyle.outputFiles[0].text) },
  }),
]);
fs.cpSync(path.join(here, 'public'), path.join(bundle, 'page'), { recursive: true });
fs.writeFileSync(path.join(bundle, 'LICENSES.txt'), licencesOf(results));

/** The bundled libraries ask that their notices travel with them. */
function licencesOf(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notice = (folder) => fs.readFileSync(path.join(here, folder, 'LICENSE'), 'utf8');
  return [...folders]
    .sort()
    .map((folder) => `${folder.split('node_modules/').at(-1)}\n\n${notice(folder)}`)
    .join('\n\n');
}
