export { learnPaper } from './learn-paper.js';
export { createPaperEmulator } from './paper-emulator.js';
export { paperKeysOf } from './paper-keys.js';
export { type PaperModel, paperModelSchema } from './paper-model.js';
export { summarisePaper } from './summarise-paper.js';
