import { CONTRACT_VERSION, type Codec } from '@sv/core';
import { demand } from '../failing.js';

const REQUIRED = ['recognise', 'frameLength', 'pair', 'decode', 'encode', 'errorReply'] as const;

export function checkContract(codec: Partial<Codec> | undefined): void {
  demand(typeof codec === 'object' && codec !== null, () => `a codec is an object, and this is ${typeof codec}`);
  demand(codec.contract === CONTRACT_VERSION, () => `contract is ${codec.contract}; this sv has ${CONTRACT_VERSION}`);
  demand(typeof codec.protocol === 'string' && codec.protocol !== '', () => 'protocol must be a name');
  const missing = REQUIRED.filter((name) => typeof codec[name] !== 'function');
  demand(missing.length === 0, () => `it lacks ${missing.join(', ')}`);
}
