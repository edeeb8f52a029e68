/* Puts emulated FTDI chips on a umockdev bus, so that the unmodified binary finds them through the real
 * libftdi1 and libusb. It must itself be started by umockdev-wrapper; rig.py does that.
 *
 *     LAUNCHER [CHIP]...
 *
 * Each CHIP is a list of settings, such as "serial=HC0002,chip=ft2232h":
 *
 *     serial=TEXT    product=TEXT    chip=ft2232h    speed=full    eeprom=uart|fifo-uart|blank
 *     access=denied  host=no-scatter-gather          usbfs-kib=N   source=FAULT (of the virtual source)
 *
 * or the source's habits, which bench.h lists.
 *
 * It prints the variables that a client needs, then an empty line, and serves until its standard input ends.
 * Then it prints one line of JSON for each chip, with what was done to it. Two variables are commands:
 *
 *     $BENCH_HOOK              the --dut-cmd that steers the virtual sources
 *     $BENCH_SEND WORD...      a line for bench_command, or one of these for the first chip:
 *
 *     plug          puts it back after an unplug
 *     killed        does what the kernel does when a client is killed
 *     has-edid      succeeds if the source has read an EDID
 *     sent BYTES    succeeds if a stream is running, and the host has taken that much of it
 *     fault NAME    arms a fault
 *
 * These faults strike once the next stream has sent 4 KiB: unplug, flip-bit, lose-bytes, mute (the FIFO pins
 * go dead, until "fault none") and stall (the host reads nothing for STALL_SLICES calls of the model).
 * mute-now and unplug-now do not wait, deaf spoils the host's next EDID_WRITE, no-writes holds TXE# high, and
 * slow-port passes one packet in 2 ms. wires.h has more, and any other name goes to the model. */
#ifndef HDMICTS_TESTS_USB_LAUNCHER_H
#define HDMICTS_TESTS_USB_LAUNCHER_H

#include "usb/bench.h"
#include "usb/model.h"

enum { STALL_SLICES = 400 };

/* The whole of a launcher's main(). `model_new` is called for each chip, and `bench` outlives the model. */
int launcher_main(int argc, char **argv, struct model *(*model_new)(struct bench *bench));

#endif
