// The messages to and from the process that runs nextpnr. They are JSON, since the two may be different Nodes.

export interface Job {
  flags: string[];
  files: Record<string, string>;
}

export interface Message {
  log?: string;
  /** The placed netlist, and the .bin file in base 64. */
  result?: { netlist: string; bitstream: string };
  failure?: string;
}
