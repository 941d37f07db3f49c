import { missRule } from "./miss-rule.js";

export const aliNotInRoads = missRule({
  name: "ali-not-in-roads",
  severity: "warning",
  description: "An ALI record whose number is in no road's range.",
  from: "ali",
  to: "roads",
  help: "A call from there could not be located along a road. Correct the centerline's range, name or ESN, or ask the carrier to correct the ALI.",
});
