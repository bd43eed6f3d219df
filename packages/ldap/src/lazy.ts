import { createRequire } from 'node:module';

/** A library that is loaded when first needed, because most runs never need it and would start slower for it. */
export function lazily<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => {
    library ??= createRequire(import.meta.url)(name) as Library;
    return library;
  };
}
