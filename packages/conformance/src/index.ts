export { type ConformanceOptions, type ConformanceReport, checkCodec } from './check-codec.js';
export { type CheckName, ConformanceError, type Failure, remedies } from './errors.js';
export type { Sample, SampleExchange } from './sample.js';
