#include "base/encoding.h"
#include "base/file.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static void assert_reads_as(const char *bytes, size_t size, const char *expected) {
    struct text utf8 = {0};
    struct error error;
    assert_true(encoding_to_utf8(bytes, size, &utf8, &error));
    assert_string_equal(text_string(&utf8), expected);
    text_free(&utf8);
}

static void assert_refused(const char *bytes, size_t size, const char *cause) {
    struct text utf8 = {0};
    struct error error;
    assert_false(encoding_to_utf8(bytes, size, &utf8, &error));
    assert_contains(error.message, cause);
    text_free(&utf8);
}

TEST(text_reads_alike_however_it_was_saved) {
    assert_reads_as(BYTES("\xEF\xBB\xBFS\xC3\xB6\r\n"), "S\xC3\xB6\n");
    assert_reads_as(BYTES("S\xF6\r\x80\x1A"), "S\xC3\xB6\n\xE2\x82\xAC");
    assert_reads_as(BYTES("\xFF\xFES\0\xF6\0"), "S\xC3\xB6");
    assert_reads_as(BYTES("\0S\0\xF6"), "S\xC3\xB6");
    assert_reads_as(BYTES("\xFF\xFE\0\0S\0\0\0"), "S");
    assert_reads_as(BYTES(""), "");
}

TEST(what_is_not_text_is_refused_with_its_place) {
    assert_refused(BYTES("one\ntwo\0"), "line 2");
    assert_refused(BYTES("\xFF\xFES\0t"), "byte 4");
}

TEST(printable_text_cannot_steer_a_terminal) {
    struct text shown = {0};
    encoding_append_printable(&shown, "\x1b[2J\xC3\xB6\xFF\xC2\x9B\xE2\x80\xA8");
    assert_string_equal(shown.data, "\\x1b[2J\xC3\xB6\\xff\\u009b\\u2028");
    text_free(&shown);
}

TEST(files_are_replaced_whole_and_read_within_a_limit) {
    char path[] = "/tmp/hdmicts-test-XXXXXX";
    struct text contents = {0};
    struct error error;
    close(mkstemp(path));
    assert_true(file_write_atomic(path, BYTES("four"), &error));
    assert_true(file_read(path, 4, &contents, &error));
    assert_string_equal(contents.data, "four");
    assert_false(file_read(path, 3, &contents, &error));
    assert_contains(error.message, "limit of 3 bytes");
    unlink(path);
    assert_false(file_read(path, 4, &contents, &error));
    assert_contains(error.message, path);
    text_free(&contents);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_reads_alike_however_it_was_saved),
        cmocka_unit_test(what_is_not_text_is_refused_with_its_place),
        cmocka_unit_test(printable_text_cannot_steer_a_terminal),
        cmocka_unit_test(files_are_replaced_whole_and_read_within_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
