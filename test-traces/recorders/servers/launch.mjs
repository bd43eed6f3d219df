import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { startProcess } from '../support/processes.mjs';

const beside = (file) => fileURLToPath(new URL(file, import.meta.url));

/** One of the Node servers in this folder. Each takes its port as an argument, and its data from data.json. */
export function startNode(script, port, data = {}) {
  return startProcess(port, (chosenPort, folder) => {
    fs.writeFileSync(path.join(folder, 'data.json'), JSON.stringify(data));
    return [process.execPath, beside(script), String(chosenPort)];
  });
}

/** One of the PHP scripts in this folder behind PHP's web server, with a file NAME.json for each record. */
export function startPhp(script, port, records = {}) {
  return startProcess(port, (chosenPort, folder) => {
    for (const [name, record] of Object.entries(records)) {
      fs.writeFileSync(path.join(folder, `${name}.json`), JSON.stringify(record));
    }
    return ['php', '-q', '-d', 'soap.wsdl_cache=2', '-S', `127.0.0.1:${chosenPort}`, beside(script)];
  });
}
