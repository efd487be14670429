export { CheckCss, type DirectFunctionName } from './check-css.ts';
export type { AllowedSecret, CheckCssProps, ScheduledAudit } from './props.ts';
export { CheckCssStack, type CheckCssStackProps } from './stack.ts';
