import { beforeAll, describe, expect, it } from 'vitest';
import { BANNER, LOST_DESCRIPTOR } from '../../../../src/main/kits/soc/check.ts';
import { buildFirmware } from '../../../../src/main/kits/soc/firmware.ts';
import { runLockstep } from '../../../../src/main/kits/soc/lockstep.ts';
import { receiveText } from '../../../../src/main/kits/soc/serial.ts';
import type { SteppedSim } from '../../../../src/main/kits/soc/sim.ts';
import { project, readExampleFile } from './example.ts';
import { recordWithIcarus } from './icarus.ts';

describe('the files of the example', () => {
  it('hold the assembled firmware', () => {
    expect(readExampleFile('firmware.hex')).toBe(buildFirmware(readExampleFile('firmware.s')));
  });

  it('ship the trigger that the self-check uses', () => {
    expect(project.triggers[0].condition).toBe(LOST_DESCRIPTOR);
  });
});

describe('buildFirmware', () => {
  it('rejects a program that is larger than the RAM', () => {
    expect(() => buildFirmware('.space 4097')).toThrow('takes 1025 words, and the RAM holds 1024');
  });
});

describe('the firmware under Icarus', () => {
  let open: () => SteppedSim;
  beforeAll(() => {
    open = recordWithIcarus(readExampleFile('firmware.hex'), 20_000);
  }, 60_000);

  it('prints the banner', () => {
    expect(receiveText(open(), BANNER.length + 1)).toBe(BANNER);
  });

  it('matches the model through the copying and checking of a packet', () => {
    const sim = open();
    const { retired, mismatch } = runLockstep(sim, 4_000);
    expect(mismatch).toBeUndefined();
    expect(retired).toBe(4_000);
    expect(sim.get('dma.completed')).toBe(3n);
    expect(sim.get('leds')).toBe(0n);
  });
});
