export type { InputPlan as Sourced } from '../route-plan/plan.js';
