// Triggers to start from.

export interface Template {
  name: string;
  summary: string;
  /** `a` and `b` are bits of the design, and `bus` is wider. */
  write: (a: string, b: string, bus: string) => string;
}

export const TEMPLATES: Template[] = [
  {
    name: 'Edge and value',
    summary: 'A bit rises while a bus has a value',
    write: (a, _, bus) => `rose(${a}) && ${bus} == 0`,
  },
  { name: 'Tenth occurrence', summary: 'Skips the first nine', write: (a) => `rose(${a}) occurs 10 times` },
  { name: 'Stuck', summary: 'A bit stays high for too long', write: (a) => `${a} for 100 cycles` },
  {
    name: 'Timeout',
    summary: 'A request gets no answer in time',
    write: (a, b) => `rose(${a}) then no ${b} within 20 cycles`,
  },
  {
    name: 'Slow answer',
    summary: 'Two states and a timer',
    write: (a, b) => `timer waited

state idle
  when rose(${a}): start waited, goto waiting

state waiting
  when ${b} && waited > 10: trigger
  when ${b}: mark, goto idle`,
  },
  {
    name: 'Same value again',
    summary: 'Remembers a value, and waits for it',
    write: (a, b, bus) => `variable seen

state idle
  when ${a}: seen = ${bus}, goto watching

state watching
  when ${b} && ${bus} == seen: trigger`,
  },
  {
    name: 'Breakpoint',
    summary: 'Counts events, and pauses the run at each',
    write: (a) => `counter events

always
  when rose(${a}): events++, mark, pause`,
  },
];
