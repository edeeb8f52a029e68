/* What a test's file provides, and what it has to work with. */
#ifndef HDMICTS_RULES_PROCEDURE_H
#define HDMICTS_RULES_PROCEDURE_H

#include "rules/judge.h"

enum { PLANNED_MAX = 3 * CDF_MAX_MODES + 4 };

/* Every iteration that a CDF gives a test, or the verdict that the CDF alone decides. */
struct test_plan {
    struct test_result *result;
    struct iteration_plan iterations[PLANNED_MAX];
    size_t count;
};

struct iteration_plan *plan_add(struct test_plan *plan, uint8_t part, const char *id_format, ...)
    PRINTF_LIKE(3, 4);

/* A step that takes verdict `otherwise` unless one of `flags` is Y. Returns whether one is. */
bool plan_require(struct test_plan *plan, const struct cdf *cdf, const char *id, const char *title,
                  const enum cdf_flag *flags, size_t flag_count, enum verdict otherwise);

/* The CDF asks for the test but gives it nothing to run, which must not read as a pass or a skip. */
void plan_nothing_declared(struct test_plan *plan, const char *why);

/* The first stretch that showed nothing, after the source had begun to show something. */
struct gap {
    bool seen;
    uint64_t at;
    char cause[DETAIL_SIZE];
};

/* One iteration being judged. */
struct trial {
    const struct iteration_plan *plan;
    double rate_hz;         /* 0 if unknown */
    double clock_hz;        /* the same, for counting seconds: 0 too if the stream contradicts it */
    const char *rate_doubt; /* why either is 0 */
    bool is_snapshot;
    bool format_checked; /* the present field is known to be of the format asked for */
    bool switch_asked;
    const struct field *field; /* the present one; NULL in a snapshot */

    /* What a PASS rests on, the present field included. `conclude` may narrow it to what its steps span. */
    struct account account;
    struct gap gap;

    struct steps steps;
    int64_t switch_at, switch_window_end; /* characters, or NOWHERE */
    void *state;                          /* the procedure's own, zeroed */
};

struct procedure {
    void (*plan)(const struct cdf *cdf, struct test_plan *plan);
    void (*list_steps)(const struct iteration_plan *plan, struct steps *steps);
    size_t state_size;

    uint8_t packet_in_question;
    bool tests_timing;
    bool judges_muted_gcps;

    /* Each field: first the packets in it that are evidence, then the field itself. A snapshot has only
     * packets. */
    void (*packet)(struct trial *trial, const struct seen_packet *seen);
    void (*field)(struct trial *trial, const struct field *field);

    /* Decides what absence means. A step still undecided after it becomes ERROR. */
    void (*conclude)(struct trial *trial);

    /* For iterations with a switch: how far the watch has come, once there are enough fields. */
    enum judge_wish (*wish)(const struct trial *trial, double *fraction);
};

extern const struct procedure procedure_hf1_18, procedure_hf1_34, procedure_hf1_53;

/* In a step's id, a leading "x" stands for the iteration's part. */
void steps_add(struct steps *steps, uint8_t part, const char *id, const char *title);
struct step *trial_step(struct trial *trial, const char *id);

void step_pass(struct step *step);
void step_fail(struct step *step, struct place place, const char *expected, const char *observed_format, ...)
    PRINTF_LIKE(4, 5);
void step_doubt(struct step *step, const char *why);                         /* ERROR, unless it has failed */
void step_default(struct step *step, enum verdict verdict, const char *why); /* only if still undecided */
void steps_default(struct steps *steps, enum verdict verdict, const char *why);
void step_merge(struct step *step, const struct step *aside); /* takes in what was judged on probation */

/* Passes or fails on one field of a packet, unless a snapshot does not show it. */
void step_expect(struct step *step, const struct seen_packet *seen, const char *name,
                 struct packet_field field, uint32_t expected);
void step_expect_header(struct step *step, const struct seen_packet *seen, uint32_t index, uint32_t expected);
void step_expect_zeros(struct step *step, const struct seen_packet *seen, const char *prefix, uint8_t first,
                       uint8_t last);

extern const char NOT_IN_DUMP[], NEEDS_STREAM[], ONLY_DAMAGED[], EXTRA_GCP_NOTE[];

/* Every line of the present field against the format asked for. */
void step_expect_timing(struct step *step, const struct trial *trial);

/* Whether the present field would have shown a packet of that type, had one been sent. */
bool trial_sees_absence(const struct trial *trial, uint8_t type);

/* For "once per two fields": remembers whether the previous whole field went without the packet. */
struct cadence {
    uint32_t misses;
    bool last_miss_unsure;
    struct place last_miss;
};

void cadence_judge(struct cadence *cadence, struct step *step, const struct trial *trial, uint8_t type,
                   bool present, const char *expected);

/* For "FAIL if any such packet has ...": whether the fields so far prove that none had. */
struct sightings {
    bool seen, hidden;
    uint32_t fields_without; /* that would have shown one */
};

void sightings_add(struct sightings *sightings, const struct trial *trial, uint8_t type);
void sightings_conclude(const struct sightings *sightings, const struct trial *trial, struct step *step);

#endif
