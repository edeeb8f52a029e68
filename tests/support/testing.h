/* cmocka with the headers that it needs first, and seeded random numbers. */
#ifndef HDMICTS_TESTS_TESTING_H
#define HDMICTS_TESTS_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#ifdef __clang_analyzer__
/* A failed cmocka assertion does not return, but the analyser cannot see that. */
#include <stdlib.h>
#undef assert_true
#undef assert_non_null
#undef fail_msg
#define assert_true(condition) ((condition) ? (void)0 : abort())
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define fail_msg(...) (print_error(__VA_ARGS__), abort())
#endif

#define TEST(name) static void name(void **state __attribute__((unused)))

uint32_t random_next(uint64_t *seed);
uint32_t random_below(uint64_t *seed, uint32_t limit);

void assert_contains(const char *text, const char *part);

#endif
