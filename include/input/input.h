/* Opens whatever file the user has, recognising it by content. */
#ifndef HDMICTS_INPUT_INPUT_H
#define HDMICTS_INPUT_INPUT_H

#include "decode/snapshot.h"
#include "input/bytes.h"
#include "input/stream.h"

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

/* A form of our own, which is tried first. `open` takes over the bytes, even when it fails. */
struct stored_form {
    bool (*recognise)(struct byte_span head);
    struct stream *(*open)(struct bytes *bytes, struct error *error);
};

/* `path` is a file, a debugfs folder, or "-" for standard input. */
bool input_open(const char *path, const struct stored_form *stored, const struct input_options *options,
                struct input *input, struct error *error);
void input_close(struct input *input);

#endif
