/* Whether a CDF has changed. */
#ifndef HDMICTS_CDF_COMPARE_H
#define HDMICTS_CDF_COMPARE_H

#include "base/text.h"

/* True if both files give the same names the same values, whatever their encoding, layout and order. Fields
 * that no test reads count too: one may be the firmware's version. */
bool cdf_files_agree(const struct text *one, const struct text *other);

#endif
