import { servicePath } from '../api/request.js';
import type { SandboxView } from '../api/types.js';
import { type Resource, useResource } from '../api/use-resource.js';

export const DEFAULT_SANDBOX = 'default';
const EVERY_MS = 3000;

export function useSandboxes(service: string): Resource<SandboxView[]> & { readonly names: readonly string[] } {
  const resource = useResource<SandboxView[]>(servicePath(service, 'sandboxes'), EVERY_MS);
  return { ...resource, names: resource.data?.map(({ name }) => name) ?? [DEFAULT_SANDBOX] };
}
