import type { RoutePlan } from '../route-plan/plan.js';

export type Binding = RoutePlan & { method: RoutePlan['handler']; sourced: RoutePlan['inputs'] };
