/* Puts emulated FTDI chips on a umockdev bus, so that the unmodified binary finds them through the real
 * libftdi1 and libusb. It must itself be started by umockdev-wrapper; rig.py does that.
 *
 *     LAUNCHER [CHIP]...
 *
 * Each CHIP is a list of settings, such as "serial=HC0002,chip=ft2232h":
 *
 *     serial=TEXT    product=TEXT    chip=ft232h|ft2232h    speed=high|full    eeprom=fifo|uart|fifo-uart
 *     access=granted|denied          source=FAULT (of the virtual source)    output=asked|unasked
 *
 * It prints the variables that a client needs, then an empty line, and serves until its standard input ends.
 * Then it prints one line of JSON for each chip, with what was done to it. Two variables are commands:
 *
 *     $BENCH_HOOK              the --dut-cmd that steers the virtual sources
 *     $BENCH_SEND WORD...      a line for bench_command; "fault NAME"; "plug", after an unplug; or "killed",
 *                              after a client was
 *
 * "fault NAME" arms a fault on the first chip. These strike once the next stream has sent 4 KiB:
 *
 *     unplug     mute (the FIFO pins go dead, until "fault none")     flip-bit     lose-bytes
 *     stall      the host reads nothing for STALL_SLICES calls of the model
 *
 * "deaf" loses the host's next EDID_WRITE, "mute-now" does not wait, and any other name goes to the model. */
#ifndef HDMICTS_TESTS_USB_LAUNCHER_H
#define HDMICTS_TESTS_USB_LAUNCHER_H

#include "usb/bench.h"
#include "usb/model.h"

enum { STALL_SLICES = 400 };

/* The whole of a launcher's main(). `model_new` is called for each chip, and `bench` outlives the model. */
int launcher_main(int argc, char **argv, struct model *(*model_new)(struct bench *bench));

#endif
