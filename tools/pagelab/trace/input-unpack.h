/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_TRACE_INPUT_UNPACK_H
#define _PL_TRACE_INPUT_UNPACK_H

#include "trace/input.h"

/* Stacks the decompressors that the first bytes of @input call for, if any. */
int pl_input_unpack(struct pl_input *input, struct pl_error *error);

#endif /* _PL_TRACE_INPUT_UNPACK_H */
