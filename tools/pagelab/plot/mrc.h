/* SPDX-License-Identifier: GPL-2.0 */
/* Computed curves in the four forms of pagelab mrc. */
#ifndef _PL_PLOT_MRC_H
#define _PL_PLOT_MRC_H

#include "analysis/mrc.h"

typedef void pl_mrc_writer(const struct pl_mrc *mrc, const struct pl_trace *trace,
			   FILE *out);

pl_mrc_writer pl_mrc_text, pl_mrc_json, pl_mrc_csv, pl_mrc_svg;

#endif /* _PL_PLOT_MRC_H */
