#include "devices_test.h"

static const char *const check_ids[CHECK_COUNT] = {
    [CHECK_CHIP] = "chip",   [CHECK_TO_HOST] = "to-host",   [CHECK_FROM_HOST] = "from-host",
    [CHECK_SPEED] = "speed", [CHECK_COMMANDS] = "commands", [CHECK_EDID] = "edid",
    [CHECK_LINK] = "link"};

static const char *const result_ids[] = {[ANALYZER_SKIPPED] = "skipped",
                                         [ANALYZER_OK] = "ok",
                                         [ANALYZER_WARNING] = "warning",
                                         [ANALYZER_FAULT] = "fault"};

void devices_test_describe(const struct analyzer_test *test, struct text *text) {
    for (size_t i = 0; i < CHECK_COUNT; i++) {
        const struct analyzer_check *check = &test->checks[i];
        if (check->words.message[0])
            text_printf(text, "  %-9s  %-7s  %s\n", check_ids[i], result_ids[check->result],
                        check->words.message);
        else
            text_printf(text, "  %-9s  %s\n", check_ids[i], result_ids[check->result]);
    }
}

static void add_speed(cJSON *object, const char *key, double bytes_per_second) {
    cJSON_AddItemToObject(object, key,
                          bytes_per_second > 0 ? cJSON_CreateNumber((double)(uint64_t)bytes_per_second)
                                               : cJSON_CreateNull());
}

void devices_test_add(const struct analyzer_test *test, cJSON *device) {
    cJSON *checks = cJSON_AddArrayToObject(device, "checks");
    for (size_t i = 0; i < CHECK_COUNT; i++) {
        cJSON *check = cJSON_CreateObject();
        cJSON_AddItemToArray(checks, check);
        cJSON_AddStringToObject(check, "id", check_ids[i]);
        cJSON_AddStringToObject(check, "result", result_ids[test->checks[i].result]);
        cJSON_AddStringToObject(check, "message", test->checks[i].words.message);
    }
    add_speed(device, "to_host_bytes_per_second", test->to_host_bytes_per_second);
    add_speed(device, "from_host_bytes_per_second", test->from_host_bytes_per_second);
    cJSON_AddNumberToObject(device, "characters", (double)test->characters);
    cJSON *illegal = cJSON_AddArrayToObject(device, "illegal_characters");
    for (size_t channel = 0; channel < CHANNEL_COUNT; channel++)
        cJSON_AddItemToArray(illegal, cJSON_CreateNumber((double)test->illegal_characters[channel]));
}
