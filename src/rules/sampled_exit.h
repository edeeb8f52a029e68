/* HF1-53 x.6 to x.9 in samples. They cannot show two unbroken seconds of zeros, but can show that there were
 * not. */
#ifndef HDMICTS_RULES_SAMPLED_EXIT_H
#define HDMICTS_RULES_SAMPLED_EXIT_H

#include "rules/result.h"

/* The first stretch whose signal is not the one that sampling began with; the count if there is none. */
size_t sampled_signal_end(const struct sampling *sampling);

/* The first stretch after the switch to SDR; the count if none was seen. */
size_t sampled_switch(const struct sampling *sampling);

/* Step x.9, or NULL. `step` comes marked as beyond the device, and stays so unless something is wrong. */
struct step *sampled_exit_step(struct steps *steps);
void sampled_exit_judge(const struct sampling *sampling, struct step *step);

#endif
