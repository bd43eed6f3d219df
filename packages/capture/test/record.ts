import { codec } from '@sv/rest';
import { startRecorder } from '../src/index.js';

// A recorder in a process of its own, for the test that kills it.
const [target, output] = process.argv.slice(2);
console.log((await startRecorder({ target, output, codecs: [codec] })).url);
