import type { ModelSummary, ServiceView } from '../api/types.js';
import type { Route } from './route.js';

/** What each page of a service is given. */
export interface PageProps {
  readonly service: ServiceView;
  readonly summary: ModelSummary;
  readonly route: Route;
}
