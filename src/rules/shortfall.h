/* Why an account of fields cannot carry a PASS. */
#ifndef HDMICTS_RULES_SHORTFALL_H
#define HDMICTS_RULES_SHORTFALL_H

#include "procedure.h"

/* For a field that is in the trial's account already. True if it opens the trial's gap. */
bool shortfall_note_gap(struct trial *trial, const struct field *field);

/* What keeps `account` from having `needed` sound fields. `where` follows the count of them. */
void shortfall_explain_few(const struct account *account, const struct check_result *seen, uint32_t needed,
                           const char *where, char why[REASON_SIZE]);

/* Leaves `why` empty if the evidence can carry a PASS. `trouble` is as for judge_finish. */
void shortfall_find(const struct trial *trial, const struct check_result *seen, const char *trouble,
                    char why[REASON_SIZE]);

#endif
