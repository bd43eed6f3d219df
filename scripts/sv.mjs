#!/usr/bin/env node
// The `sv` command of the repository as a package. An install from a git URL holds only the copy in dist/.
import fs from 'node:fs';

const inClone = new URL('../apps/gateway/bin/sv.js', import.meta.url);
await import(fs.existsSync(inClone) ? inClone : '../dist/bin/sv.js');
