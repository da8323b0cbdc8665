"""Makes a pseudo-terminal, names it on standard error, and joins its far end to standard input and output."""
import os
import select
import sys
import tty

far, near = os.openpty()
tty.setraw(near)
print(os.ttyname(near), file=sys.stderr, flush=True)
while True:
    for source in select.select([0, far], [], [])[0]:
        data = os.read(source, 256)
        if not data:
            sys.exit()
        os.write(far if source == 0 else 1, data)
