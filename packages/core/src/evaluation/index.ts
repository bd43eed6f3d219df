export { type CrossValidateOptions, crossValidate } from './cross-validate.js';
export * from './evaluation.js';
export { evaluationText } from './evaluation-text.js';
export { type GradeOptions, gradeModel } from './grade-model.js';
