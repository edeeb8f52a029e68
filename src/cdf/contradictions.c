/* Answers that disagree. They are warnings, because judging a declaration is the tests' job: HF1-34 steps
 * 2 and 3 exist to fail two of these. */
#include "reader.h"

static bool says_yes(const struct cdf *cdf, enum cdf_flag first, enum cdf_flag last) {
    for (enum cdf_flag flag = first; flag <= last; flag++)
        if (cdf->flags[flag] == CDF_YES)
            return true;
    return false;
}

static void warn_unless_yes(struct cdf_reader *reader, const struct cdf *cdf, enum cdf_flag flag,
                            const char *declared, const char *consequence) {
    if (cdf->flags[flag] != CDF_YES)
        cdf_warn(reader, NULL, "declares %s, but %s is %s, so %s", declared, cdf_flag_name(flag),
                 cdf->flags[flag] == CDF_NO ? "N" : "absent", consequence);
}

static void check_6g(struct cdf_reader *reader, const struct cdf *cdf) {
    bool listed = cdf->lists[CDF_FORMATS_2160P].count || cdf->lists[CDF_FORMATS_DEEP].count ||
                  cdf->lists[CDF_FORMATS_3D].count;
    if (listed)
        warn_unless_yes(reader, cdf, CDF_ABOVE_340, "formats above 340 Mcsc", "HF1-18 is skipped");
    else if (cdf->flags[CDF_ABOVE_340] == CDF_YES)
        cdf_warn(reader, NULL,
                 "%s is Y, but %s and its DC and 3D lists are empty, so HF1-18 tests no "
                 "2160p format",
                 cdf_flag_name(CDF_ABOVE_340), cdf_list_name(CDF_FORMATS_2160P));
}

static void check_420(struct cdf_reader *reader, const struct cdf *cdf) {
    bool deep = says_yes(cdf, CDF_YCBCR_420_DC10, CDF_YCBCR_420_DC16);
    if (deep) {
        warn_unless_yes(reader, cdf, CDF_YCBCR_420, "4:2:0 deep colour", "HF1-34 fails at step 2");
        warn_unless_yes(reader, cdf, CDF_ABOVE_340, "4:2:0 deep colour", "HF1-34 fails at step 3");
    } else if (cdf->lists[CDF_FORMATS_420].count) {
        warn_unless_yes(reader, cdf, CDF_YCBCR_420, "4:2:0 formats", "one of the two is wrong");
    }
    if (cdf->flags[CDF_YCBCR_420] == CDF_YES && !cdf->lists[CDF_FORMATS_420].count)
        cdf_warn(reader, NULL, "%s is Y, but %s is empty%s", cdf_flag_name(CDF_YCBCR_420),
                 cdf_list_name(CDF_FORMATS_420), deep ? ", so HF1-34 has no format to test" : "");
}

static void check_hdr(struct cdf_reader *reader, const struct cdf *cdf) {
    bool eotf = says_yes(cdf, CDF_HDR_TRADITIONAL_SDR, CDF_HDR_ST2084);
    if (eotf && cdf->flags[CDF_HDR] == CDF_NO)
        warn_unless_yes(reader, cdf, CDF_HDR, "an HDR transfer function",
                        "one of the two is wrong; HF1-53 runs all the same");
    if (!eotf && cdf->flags[CDF_HDR] == CDF_YES)
        cdf_warn(reader, NULL, "%s is Y, but none of %s, %s and %s is, so HF1-53 is skipped",
                 cdf_flag_name(CDF_HDR), cdf_flag_name(CDF_HDR_TRADITIONAL_SDR),
                 cdf_flag_name(CDF_HDR_TRADITIONAL_HDR), cdf_flag_name(CDF_HDR_ST2084));
}

void cdf_warn_of_contradictions(struct cdf_reader *reader, const struct cdf *cdf) {
    check_6g(reader, cdf);
    check_420(reader, cdf);
    check_hdr(reader, cdf);
}
