// Triggers as files: their own text, or a Verilog module.
import { basename, extname } from 'node:path';
import { InputError } from '../../../shared/problem.ts';
import { isTriggerFile } from '../../../shared/trigger/parse.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { replaceFile } from '../system/replace-file.ts';
import { triggerModule, type TriggerModule } from '../trigger/verilog.ts';
import { inSetting, usesVivado, type TriggerSettings } from './settings.ts';

/** The extension decides. A module is named after its file, and is returned. */
export async function writeTrigger(
  path: string,
  netlist: Netlist,
  trigger: TriggerSettings,
): Promise<TriggerModule | undefined> {
  const { condition } = trigger;
  const isVerilog = /\.s?v$/i.test(path);
  if (!isVerilog && !isTriggerFile(path))
    throw new InputError('a trigger is written as .v, .trigger or .tsm', { file: path });
  if (/\.tsm$/i.test(path) && !usesVivado(trigger)) {
    throw new InputError("this trigger is not in Vivado's language; write it as .trigger or .v", {
      file: path,
    });
  }
  const module = isVerilog
    ? inSetting(trigger, 'condition', () =>
        triggerModule(netlist, basename(path, extname(path)), condition, usesVivado(trigger)),
      )
    : undefined;
  await replaceFile(path, async (write) => write(Buffer.from(module?.text ?? `${condition.trimEnd()}\n`)));
  return module;
}
