export { codec } from './codec.js';
