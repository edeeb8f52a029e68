/* A receiver's debugfs file opens, and then answers a read with ENOENT if it has had no such InfoFrame. */
#include "evidence/capture.h"
#include "support/testing.h"

#include <errno.h>
#include <sys/uio.h>
#include <unistd.h>

static int failure;

/* Stands in for the C library's, in this program alone. */
ssize_t read(int fd, void *buf, size_t nbytes) {
    errno = failure;
    return failure ? -1 : readv(fd, &(struct iovec){buf, nbytes}, 1);
}

static bool opens_when_reads_give(int cause, struct input *input, struct error *error) {
    failure = cause;
    bool opened = capture_open(PROJECT_DIR "/LICENSE", &(struct input_options){0}, input, error);
    failure = 0;
    return opened;
}

TEST(only_enoent_means_that_nothing_was_received) {
    struct input input;
    struct error error;
    assert_true(opens_when_reads_give(ENOENT, &input, &error));
    assert_true(input.snapshot && input.snapshot->count == 0);
    input_close(&input);
    assert_false(opens_when_reads_give(EIO, &input, &error));
    assert_contains(error.message, "cannot read");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_enoent_means_that_nothing_was_received)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
