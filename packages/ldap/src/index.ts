export { codec } from './codec.js';
export { remedies } from './errors.js';
