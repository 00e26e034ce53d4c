/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_UTIL_OVERWRITE_H
#define _PL_UTIL_OVERWRITE_H

#include <pagelab/error.h>

/* Refuses an @output that is the file @trace. Either may be "-". */
int pl_check_overwrite(const char *output, const char *trace,
		       struct pl_error *error);

#endif /* _PL_UTIL_OVERWRITE_H */
