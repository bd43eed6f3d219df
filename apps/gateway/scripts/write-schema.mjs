import fs from 'node:fs';
import { configJsonSchema } from '../src/config/schema.ts';

fs.writeFileSync(new URL('../sv.schema.json', import.meta.url), JSON.stringify(configJsonSchema(), undefined, 2));
