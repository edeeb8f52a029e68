/* Opens whatever file the user has, recognising it by content. */
#ifndef HDMICTS_CAPTURE_INPUT_H
#define HDMICTS_CAPTURE_INPUT_H

#include "capture/stream.h"
#include "decode/snapshot.h"

struct input_options {
    double rate_hz;        /* overrides the file's own; 0 if not given */
    const char *vcd_clock; /* signal names, NULL to find them */
    const char *vcd_lanes; /* "ch0,ch1,ch2" */
};

/* One of the two is set. */
struct input {
    struct stream *stream;
    struct snapshot *snapshot;
};

/* `path` is a file, a debugfs folder, or "-" for standard input. */
bool input_open(const char *path, const struct input_options *options, struct input *input,
                struct error *error);
void input_close(struct input *input);

#endif
