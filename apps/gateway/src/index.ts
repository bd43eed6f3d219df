export { remedies } from './errors.js';
