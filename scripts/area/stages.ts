import { identical, type Shape } from "../geometry/shape.js";
import type { Span } from "../standards/time-span.js";

/** The shape for a time. It may be empty. */
export interface Stage {
  span: Span;
  shape: Shape;
}

/** Stages in order, with those joined that follow on and have the same shape. */
export function joined(stages: readonly Stage[]): Stage[] {
  const result: Stage[] = [];
  for (const { span, shape } of stages) {
    const last = result.at(-1);
    if (last?.span.until === span.from && identical(last.shape, shape)) last.span.until = span.until;
    else result.push({ span: { ...span }, shape });
  }
  return result;
}
